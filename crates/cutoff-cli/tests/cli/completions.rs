use crate::support::cutoff;

#[test]
fn each_shell_gets_a_script_that_knows_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(cutoff(["completions", shell]).text().contains("completions"), "{shell}");
    }
}

#[test]
fn an_unknown_shell_is_refused_with_the_known_ones() {
    assert!(cutoff(["completions", "csh"]).fails(2).contains("bash"));
}
