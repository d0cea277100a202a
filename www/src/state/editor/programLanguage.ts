// Colours and indentation for programs. As for protocols, this only guesses: the core is the parser.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { programKeywords } from "../../generated/keywords";
import { wordPattern } from "./language";

interface State {
  blocks: number;
  isInComment: boolean;
  /** Whether the statement is a `check`, whose name and objective are no label and no variable. */
  isInCheck: boolean;
}

const keywords: ReadonlySet<string> = new Set(programKeywords);
const onlyInChecks = /^(avoid|reach|repeat|stay|leads|to)$/;

function token(stream: StringStream, state: State): string | null {
  if (stream.sol()) state.isInCheck = false;
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match("//") || stream.eat("#")) {
    stream.skipToEnd();
    return "comment";
  }
  if (stream.match(new RegExp(`^${wordPattern.source}`, "u"))) return word(stream, state);
  const sign = stream.next();
  if (sign === "{") state.blocks++;
  if (sign === "}") state.blocks = Math.max(0, state.blocks - 1);
  if (sign === ";") state.isInCheck = false;
  return "punctuation";
}

function word(stream: StringStream, state: State): string | null {
  const written = stream.current();
  if (stream.match(/^\s*:(?!=)/, false)) return state.isInCheck ? null : "labelName";
  const isAssigned = stream.match(/^\s*(=(?!=)|\[)/, false) !== null;
  if (!keywords.has(written) || isAssigned) return null;
  if (written === "check") state.isInCheck = true;
  return onlyInChecks.test(written) && !state.isInCheck ? null : "keyword";
}

export const programSyntax = StreamLanguage.define<State>({
  name: "program",
  startState: () => ({ blocks: 0, isInComment: false, isInCheck: false }),
  token,
  indent: ({ blocks }, line, { unit }) => unit * Math.max(0, blocks - Number(/^\s*}/.test(line))),
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*}$/, wordChars: "'′" },
});
