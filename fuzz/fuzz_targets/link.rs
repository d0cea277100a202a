//! Any address gives an error, or a link that can be shared and means the same then.

#![no_main]

use cutoff_core::Link;

// A fuzzer never guesses a checksum, so the input is also sealed as a link's content and as its
// DEFLATE stream, by a second implementation of docs/links.md.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let length = (bytes.len() as u16).to_le_bytes();
    let stored = [&[1], &length[..], &length.map(|byte| !byte), bytes].concat();
    for address in [String::from_utf8_lossy(bytes).into_owned(), seal(bytes), seal(&stored)] {
        match Link::read(&address) {
            Ok(link) => assert_shares(link),
            Err(error) => assert!(!error.to_string().contains(char::is_control)),
        }
    }
});

fn assert_shares(link: Link) {
    match link.fragment() {
        Ok(fragment) => {
            let shared = Link::read(&fragment).expect("a link that was made opens");
            assert_eq!(shared.text, link.text);
            assert_eq!((shared.settings, shared.view), (link.settings, link.view));
        }
        Err(error) => assert!(error.is_past_limit()),
    }
}

fn seal(stream: &[u8]) -> String {
    const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    let length = &(stream.len() as u32).to_be_bytes()[1..];
    let checks = ([crc32fast::hash(length) as u8], crc32fast::hash(stream).to_be_bytes());
    let bytes = [length, &checks.0, &checks.1, stream, &[0; 7]].concat();
    let digits = bytes.as_chunks().0.iter().flat_map(|&group| {
        let digit = move |place| u64::from_be_bytes(group) / 62_u64.pow(place) % 62;
        (0..11).rev().map(move |place| char::from(DIGITS[digit(place) as usize]))
    });
    "#v1=".chars().chain(digits).collect()
}
