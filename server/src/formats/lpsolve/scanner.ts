import { Scanner, Token } from "../algebraic/scanner";
import * as char from "../text/characters";

const NAME = /[A-Za-z_\u0080-\uffff](?:[\w[\]{}.&#$%~'@^\u0080-\uffff]|\/(?![/*])|,(?=[\w,]{0,80}\]))*/y;

const PUNCTUATION = new Map([
  [char.PLUS, Token.Plus],
  [char.MINUS, Token.Minus],
  [char.COLON, Token.Colon],
  [char.SEMICOLON, Token.Semicolon],
  [char.COMMA, Token.Comma],
  [char.STAR, Token.Times],
]);

export class LpSolveScanner extends Scanner {
  next(): void {
    const { text } = this;
    this.previousEnd = this.end;
    let at = this.end;
    this.startsLine = at === 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      this.startsLine ||= code === char.NEWLINE;
      this.start = at;
      if (code <= char.SPACE) at++;
      else if (code !== char.SLASH) return this.takeToken(code);
      else if (text[at + 1] === "/") at = this.skipLineComment(at);
      else if (text[at + 1] !== "*") return this.take(Token.Other, at + 1);
      else {
        at = this.skipBlockComment(at);
        if (at < 0) return this.take(Token.Other, text.length);
      }
    }
    this.start = text.length;
    this.take(Token.End, text.length);
  }

  private takeToken(code: number): void {
    if ((char.isDigit(code) || code === char.DOT) && this.takeNumber()) return;
    if (code === char.LESS || code === char.EQUALS || code === char.GREATER) return this.takeRelation(code);
    NAME.lastIndex = this.start;
    if (NAME.test(this.text)) this.take(Token.Name, NAME.lastIndex);
    else this.take(PUNCTUATION.get(code) ?? Token.Other, this.start + 1);
  }
}
