// Colours and indentation. This only guesses at each line's tokens: the core is the parser.

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { Compartment, type Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { keywords } from "../../generated/keywords";

export const wordPattern = /[\p{L}\p{N}\p{M}\p{Extended_Pictographic}_'′]+/u;

const opensStatement = new RegExp(`^(${keywords.join("|")})$`, "i");
const staysKeyword = /^(in|and|or|not|at)$/i;

interface State {
  blocks: number;
  /** The keyword that opened the statement, `rule`, or empty before the first word. */
  statement: string;
  /** How many round brackets are open. */
  brackets: number;
  /** Whether `#` would be a value here, and not a comment. */
  isValueDue: boolean;
}

function token(stream: StringStream, state: State): string | null {
  if (stream.sol()) endStatement(state);
  if (stream.eatSpace()) return null;
  const wasValueDue = state.isValueDue;
  state.isValueDue = false;

  if (wasValueDue && stream.eat("#")) return null;
  if (stream.match("//") || stream.eat("#")) {
    stream.skipToEnd();
    return "comment";
  }
  if (stream.match(wordPattern)) return word(stream, state);
  if (stream.match("->")) return "punctuation";

  const sign = stream.next() ?? "";
  if (sign === "{") state.blocks++;
  if (sign === "}") state.blocks = Math.max(0, state.blocks - 1);
  if ("{};".includes(sign)) endStatement(state);
  if (sign === "(") state.brackets++;
  if (sign === ")") state.brackets--;
  const isInList = state.statement === "data" || (hasLabels(state) && state.brackets > 0);
  const followsName = state.statement === "register" || (isInList && sign === ":");
  state.isValueDue =
    ("(,".includes(sign) && isInList) || (":=".includes(sign) && (wasValueDue || followsName));
  return "punctuation";
}

function word(stream: StringStream, state: State): string | null {
  const written = stream.current();
  const isLocation = stream.match(/^\s*(->|→|\[)/, false) !== null;
  if (state.statement === "") {
    const isKeyword = opensStatement.test(written) && !isLocation;
    state.statement = isKeyword ? written.toLowerCase() : "rule";
    state.isValueDue = state.statement === "register" || state.statement === "data";
    return isKeyword ? "keyword" : null;
  }
  if (state.statement === "watch" && /^(when|size)$/i.test(written)) return "keyword";
  const opensGuard = state.statement === "rule" && /^when$/i.test(written);
  if (opensGuard && stream.match(/^\s*\(/, false)) return "keyword";
  const isHint = state.statement === "place" && /^(if|present)$/i.test(written);
  if (isHint && !isName(stream, state)) return "keyword";
  if (hasLabels(state) && stream.match(/^\s*\(/, false)) {
    if (/^(r|read)$/i.test(written)) return "typeName";
    if (/^(w|write)$/i.test(written)) return "className";
  }
  if (staysKeyword.test(written) && !isName(stream, state)) {
    state.isValueDue = written.toLowerCase() === "not";
    return "keyword";
  }
  return state.statement === "objective" || (state.statement === "else" && written === "if")
    ? "keyword"
    : null;
}

/** Whether a word that can be a keyword stands where it is a location or a register. */
function isName(stream: StringStream, state: State): boolean {
  if (state.statement === "rule" && state.brackets === 0) return true;
  if (state.statement === "start" || state.statement === "leader") return true;
  if (state.statement === "place") return stream.match(/^\s+at\b/i, false) !== null;
  // A keyword has something after it to work on.
  return stream.match(/^\s*($|[,;:=<>!)[]|\/\/)/, false) !== null;
}

function hasLabels(state: State): boolean {
  return ["rule", "watch", "target"].includes(state.statement);
}

function endStatement(state: State): void {
  state.statement = "";
  state.brackets = 0;
  state.isValueDue = false;
}

export const protocolSyntax = StreamLanguage.define<State>({
  name: "rp",
  startState: () => ({ blocks: 0, statement: "", brackets: 0, isValueDue: false }),
  token,
  indent: ({ blocks }, line, { unit }) => unit * Math.max(0, blocks - Number(/^\s*}/.test(line))),
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*}$/, wordChars: "'′" },
});

export const protocolColours = HighlightStyle.define([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.punctuation, class: "code-sign" },
  { tag: tags.typeName, class: "code-read" },
  { tag: tags.className, class: "code-write" },
  { tag: tags.labelName, class: "code-label" },
]);

/** It holds the syntax of programs while the text is one. */
export const syntax = new Compartment();

export const protocolLanguage: Extension = [
  syntax.of(protocolSyntax),
  syntaxHighlighting(protocolColours),
];
