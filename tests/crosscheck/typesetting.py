"""Formulas and numbers as journals, equation editors and PDF copies lay them out."""

import ast
import re
import unicodedata
from decimal import Decimal

LETTERS = "αβγδεηθκμνρστφωΛ"
GREEK = {
    (str.title if x.isupper() else str.lower)(unicodedata.name(x).split()[-1]): x for x in LETTERS
}
GREEK["Lambda"] = GREEK.pop("Lamda")  # as Unicode spells it
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Journal:
    """LaTeX as authors type it. The other styles change a part of it."""

    minus, spaces = "-", (" ", r" \, ", r" \cdot ")
    gaps = (r" \qquad ", " & ", r", \quad ", r" \hfill ", r" \hspace{1cm} ", r"\;\;", " ")
    breaks = (
        " \\\\\n&",
        " \\nonumber \\\\\n&\\quad ",
        " \\\\[2mm]\n&{}",
        " \\\\\n&\\phantom{=} ",
        " \\\\\n&\\hspace{1cm} \\; ",
        "\n",
    )
    line_end = " \\\\"
    derivatives = (r"\frac{{d{}}}{{dt}} &=", r"\dot{{{}}} &=", "{}'(t) ={{}}&")
    powers = (r"{} \times 10^{{{}}}", r"{}\cdot{{10}}^{{{}}}", r"{}\mathrm{{e}}{{{}}}")
    wrappers = ("{}", "${}$", r"\mathbf{{{}}}", r"{{\bf {}}}", "({})")
    columns = ((r"\begin{bmatrix} ", r" \\ ", r" \end{bmatrix}"), ("", r" \quad ", ""))

    def __init__(self, chance):
        self.chance, self.pick = chance, chance.choice

    def name(self, word):
        stem, index = re.fullmatch(r"([A-Za-z]+?)_?([0-9]*|(?<=_)\w+)", word).groups()
        return self.subscripted(self.letter(stem), index) if index else self.letter(stem)

    def letter(self, stem):
        return f"\\{stem}" if stem in GREEK else stem

    def subscripted(self, stem, index):
        return self.pick(["{}_{{{}}}", r"{}_{{\mathrm{{{}}}}}", "{}_{{{{{}}}}}"]).format(
            stem, index
        )

    def bracketed(self, text):
        return self.pick(["({})", r"\left( {} \right)", r"\big[ {} \big]"]).format(text)

    def fraction(self, top, bottom):
        return f"\\frac{{{self.formula(top)}}}{{{self.formula(bottom)}}}"

    def power(self, base, exponent):
        return f"{base}^{{{exponent}}}"

    def formula(self, node, may_break=False):
        match node:
            case ast.Name(word):
                return self.name(word)
            case ast.Constant(value):
                return str(value)
            case ast.Call(ast.Name(function), [argument]):
                return f"{function}({self.formula(argument)})"
            case ast.UnaryOp(_, operand):
                return self.minus + self.factor(operand)
            case ast.BinOp(left, ast.Div(), right):
                return self.fraction(left, right)
            case ast.BinOp(left, ast.Pow(), right):
                base = self.formula(left)
                base = self.bracketed(base) if isinstance(left, ast.BinOp) else base
                return self.power(base, self.formula(right))
            case ast.BinOp(left, ast.Mult(), right):
                first, second = self.factor(left), self.factor(right)
                needs_sign = re.match(r"\{?[0-9]", second) or "/" in first
                return first + (" × " if needs_sign else self.pick(self.spaces)) + second
            case ast.BinOp(left, operator, right):
                sign = "+" if isinstance(operator, ast.Add) else self.minus
                if may_break and self.chance.random() < 0.3:
                    sign = self.pick(["{0}{1}{0}", "{0}{1}", "{1}{0}"]).format(
                        sign, self.pick(self.breaks)
                    )
                return f"{self.formula(left, may_break)} {sign} {self.factor(right)}"

    def factor(self, node):
        is_sum = isinstance(getattr(node, "op", None), ast.Add | ast.Sub)
        return self.bracketed(self.formula(node)) if is_sum else self.formula(node)

    def displayed(self, text, label=None):
        """A formula that may run over several lines, and have a number."""
        typed = self.formula(ast.parse(text.replace("^", "**"), mode="eval").body, may_break=True)
        return f"{typed}{self.pick(self.gaps)}({label})" if label else typed

    def number(self, decimal: Decimal):
        """With all its digits, and no more."""
        digits, _, power = f"{decimal:e}".partition("e")
        text = f"{decimal:f}"
        if int(power) < 0 and "." in digits and self.chance.random() < 0.7:
            text = self.pick(self.powers).format(digits, int(power), power.translate(RAISED))
        return self.pick(self.wrappers).format(text.replace("-", self.minus))

    def remarked(self, decimal):
        """A number with what tables print beside one."""
        low, high = sorted([decimal / 2, decimal * 2])
        remarks = [
            "[12]",
            "[3, 4]",
            "[7–9]",
            f"({low:f}–{high:f})",
            f"({low:f}, {high:f})",
            "(40%)",
        ]
        remarks += [f"(95% CI {low:f} to {high:f})", "(3)", "(0.12)"]
        text = self.number(decimal)
        space = " " if text.endswith(")") else self.pick([" ", " ", ""])  # (2)(3) is a product
        return text + (space + self.pick(remarks)) * (self.chance.random() < 0.5)

    def column(self, decimals):
        start, between, end = self.pick(self.columns)
        return start + between.join(f"{x:f}".replace("-", self.minus) for x in decimals) + end


class MathType(Journal):
    """Braces around everything, and spaces within them."""

    derivatives = (
        r"\frac{{{{d{}}}}}{{{{dt}}}} =",
        r"\frac{{{{\text{{d}}{}}}}}{{{{\text{{d}}t}}}} {{=}}",
    )
    breaks = (" \\hfill \\\\\n", " \\\\\n\\,\\,\\,\\,")
    powers = (r"{} \times {{10^{{ {}}}}}", r"{{{}}} \times {{{{10}}^{{{}}}}}")
    wrappers = ("{}", "{{{}}}", r"{{\rm {}}}")
    columns = ((r"\left( {\begin{array}{*{20}{c}} {", r"} \\ {", r"} \end{array}} \right)"),)

    def subscripted(self, stem, index):
        return f"{{{stem} _{{{index}}}}}"

    def bracketed(self, text):
        return f"\\left( {{{text}}} \\right)"

    def fraction(self, top, bottom):
        form = self.pick([r"\frac{{{{{}}}}}{{{{{}}}}}", r"{{{{{}}} \over {{{}}}}}"])
        return form.format(self.formula(top), self.formula(bottom))

    def power(self, base, exponent):
        return f"{{{base}^{exponent}}}"


class Word(Journal):
    """The linear form of Word's equation editor."""

    minus, spaces = "−", (" ", "⋅")
    gaps, breaks, line_end = ("#", "    ", " ..... "), ("\n",), ""
    derivatives = ("d{}/dt =", "(d{})/dt =")
    powers = ("{}×〖10〗^({})", "{}E{:+03}", "{0} × 10{2}")
    wrappers = ("{}",)
    columns = (("", "\n", ""), ("", "   ", ""), ("", " ", ""))

    def letter(self, stem):
        return GREEK.get(stem, stem)

    def subscripted(self, stem, index):
        return self.pick(["{}_{}", "{}_({})", "〖{}〗_{}"]).format(stem, index)

    def bracketed(self, text):
        return f"({text})"

    def fraction(self, top, bottom):
        return f"({self.formula(top)})/({self.formula(bottom)})"

    def power(self, base, exponent):
        return f"{base}^({exponent})"


class Pdf(Word):
    """A copy from a PDF, in which a fraction may lose its bar, and a line its end."""

    spaces, gaps, breaks = (" ",), (" ", "\n", ", "), ("\n", "\n", " ")
    derivatives = ("d{}\ndt =", "d{}\ndt\n=", "{}′ =")

    def subscripted(self, stem, index):
        return f"{stem}_{index}"

    def fraction(self, top, bottom):
        if self.chance.random() < 0.2:
            return f"{self.formula(top)}\n{self.formula(bottom)}\n"
        return super().fraction(top, bottom)


STYLES = {"journal": Journal, "MathType": MathType, "Word": Word, "PDF": Pdf}
