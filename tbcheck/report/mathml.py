"""The LaTeX that tbcore writes, as MathML, which browsers set without a script (MathML Core).

Only that small part of LaTeX is known. Any other command is shown by its name.
"""

import re
from html import escape, unescape

from tbmath.notation import label

TOKEN = re.compile(r"\\(?:begin|end){\w+}|\\\\\[\d+pt]|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|.", re.DOTALL)
INLINE = re.compile(r'<span class="math">\\\((.*?)\\\)</span>', re.DOTALL)
SIGNS = {
    "-": "−", "*": "∗", r"\times": "×", r"\cdot": "⋅", r"\pm": "±", r"\le": "≤", r"\leq": "≤",
    r"\ge": "≥", r"\geq": "≥", r"\neq": "≠", r"\prime": "′", "'": "′",
    r"\{": "{", r"\}": "}",
}  # fmt: skip
LETTERS = {r"\infty": "∞", r"\phi": "ϕ", r"\epsilon": "ϵ", r"\vartheta": "ϑ", r"\ell": "ℓ"}
SPACES = {r"\,": 0.17, r"\;": 0.28, r"\ ": 0.3, r"\quad": 1}
ACCENTS = {r"\tilde": "~", r"\hat": "^", r"\bar": "¯", r"\dot": "˙"}
WORDS = (r"\text", r"\mathrm", r"\operatorname")


def with_mathml(html: str) -> str:
    """Turn the MathJax spans of HTML into MathML. A user's text is escaped, so it has none."""
    return INLINE.sub(lambda found: mathml(unescape(found[1])), html)


def mathml(tex: str) -> str:
    """Convert one formula, at display size but within the line."""
    return f'<math displaystyle="true">{_Converter(tex).row()}</math>'


class _Converter:
    def __init__(self, tex: str) -> None:
        self.tokens = TOKEN.findall(tex)[::-1]

    def row(self, *ends: str) -> str:
        """Convert everything up to one of the `ends`, which stays unread."""
        items: list[str] = []
        while (token := self._peek()) and not token.startswith(ends):
            items.append(self._scripted())
        return f"<mrow>{''.join(items)}</mrow>"

    def _peek(self) -> str:
        while self.tokens and (self.tokens[-1].isspace() or self.tokens[-1] == r"\displaystyle"):
            self.tokens.pop()
        return str(self.tokens[-1]) if self.tokens else ""

    def _take(self) -> str:
        return str(self.tokens.pop()) if self._peek() else ""

    def _until(self, end: str) -> str:
        inside = self.row(end)
        self._take()
        return inside

    def _word(self) -> str:
        """Take the letters between the next braces, spaces included."""
        self._take()
        letters = []
        while self.tokens and (token := self.tokens.pop()) != "}":
            letters.append(token)
        return escape("".join(letters))

    def _scripted(self) -> str:
        base, scripts = self._atom(), {}
        while (sign := self._peek()) in ("_", "^"):
            self._take()
            scripts[sign] = self._atom()
        if not scripts:
            return base
        tag = "msubsup" if len(scripts) == 2 else "msub" if "_" in scripts else "msup"
        return f"<{tag}>{base}{scripts.get('_', '')}{scripts.get('^', '')}</{tag}>"

    def _atom(self) -> str:
        token = self._take()
        if token == "{":
            return self._until("}").replace("<mrow></mrow>", "<mspace></mspace>")
        if token in SIGNS or not (token[:1].isalnum() or token.startswith("\\")):
            return f'<mo stretchy="false">{escape(SIGNS.get(token, token))}</mo>'
        if token[0].isdigit():
            return f"<mn>{token}</mn>"
        return self._command(token) if token[0] == "\\" else f"<mi>{token}</mi>"

    def _command(self, name: str) -> str:
        if name in (r"\frac", r"\dfrac"):
            return f"<mfrac>{self._atom()}{self._atom()}</mfrac>"
        if name == r"\sqrt" and self._peek() == "[":
            self._take()
            index = self._until("]")
            return f"<mroot>{self._atom()}{index}</mroot>"
        if name == r"\sqrt":
            return f"<msqrt>{self._atom()}</msqrt>"
        if name == r"\left":
            return self._bracketed()
        if name.startswith(r"\begin"):
            return self._matrix(name)
        if name == r"\boxed":
            return f'<mrow class="differs">{self._atom()}</mrow>'
        if name in ACCENTS:
            accent = f'<mo stretchy="false">{ACCENTS[name]}</mo>'
            return f'<mover accent="true">{self._atom()}{accent}</mover>'
        if name in WORDS:
            return f"<mtext>{self._word().replace(' ', '&nbsp;')}</mtext>"
        if name in SPACES:
            return f'<mspace width="{SPACES[name]}em"></mspace>'
        if name.startswith(r"\math"):
            return self._atom()
        letter = LETTERS.get(name) or label(name[1:].removeprefix("var"))
        upright = ' mathvariant="normal"' * letter.isupper()
        return f"<mi{upright}>{escape(letter)}</mi>"

    def _bracketed(self) -> str:
        opening, inside, closing = self._take(), self._until(r"\right"), self._take()
        if inside.startswith("<mrow><mtable>"):  # CSS draws these, with no font of tall brackets
            return f'<mrow class="matrix">{inside}</mrow>'
        tall = str("<mfrac>" in inside or "<mtable>" in inside).lower()
        left, right = (
            f'<mo stretchy="{tall}">{escape(SIGNS.get(x, x))}</mo>' * (x != ".")
            for x in (opening, closing)
        )
        return f"<mrow>{left}{inside}{right}</mrow>"

    def _matrix(self, name: str) -> str:
        if "array" in name:
            self._word()
        rows, end = [""], "&"
        while end.startswith(("&", r"\\")):
            rows[-1] += "<mtd>" + self.row("&", r"\\", r"\end") + "</mtd>"
            rows += [""] * (end := self._take()).startswith(r"\\")
        return f"<mtable>{''.join(f'<mtr>{each}</mtr>' for each in rows)}</mtable>"
