"""Rewrite a page's MyST as the plain Markdown that any notebook viewer shows well."""

import posixpath
import re
from textwrap import indent

from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from myst_parser.parsers.mdit import create_md_parser
from pybtex.database import Entry
from sphinx.environment import BuildEnvironment

from .citations import citation, references
from .links import NO_PDF, NOTEBOOKS, PDF, SCHEME, has_notebook, site_path

DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
OPTIONS = re.compile(r"\A(?:---\n.*?\n---\n|(?::[\w-]+:[^\n]*\n)*)", re.DOTALL)
INLINE = re.compile(
    r"\{(?P<role>[\w:-]+)\}`(?P<content>[^`]+)`"
    r"|(?P<ticks>`+).+?(?P=ticks)|\$[^$]+\$"  # code and maths, to be left alone
    r"|\[(?P<text>(?:\$[^$]+\$|[^][])*)\]"
    r"\((?P<target>[\w./-]+\.(?:md|yml)(?:#[\w-]+)?|#[\w:.-]+|site:[^\s)]+)\)",
    re.DOTALL,
)


class PlainMarkdown:
    """Converts the text of one page, with the numbers that Sphinx gave it on the site."""

    def __init__(self, env: BuildEnvironment, docname: str) -> None:
        self.env, self.docname = env, docname
        self.parser = create_md_parser(env.myst_config, RendererHTML)  # type: ignore[attr-defined]
        self.entries = env.domaindata["cite"]["bibdata"].data.entries
        self.cited: dict[str, Entry] = {}

    def __call__(self, text: str) -> str:
        lines, pieces, done = text.split("\n"), [], 0
        for token in self.parser.parse(text):
            if token.map is None or (plain := self.block(token)) is None:
                continue
            start, end = token.map
            margin = lines[start][: -len(lines[start].lstrip())]
            pieces += [self.inline("\n".join(lines[done:start])), indent(plain, margin)]
            done = end
        pieces.append(self.inline("\n".join(lines[done:])))
        return "\n\n".join(piece.strip("\n") for piece in pieces if piece.strip())

    def block(self, token: Token) -> str | None:
        """What replaces a block, or None if it is ordinary text."""
        if token.type in ("myst_target", "myst_line_comment"):
            return ""
        if token.type in ("math_block", "math_block_label"):
            # On one line, since Jupyter would take the ">" of a quotation for maths.
            tag = rf" \tag{{{self.equation(token.info)}}}" if token.info else ""
            return f"$${' '.join(token.content.split())}{tag}$$"
        if token.type not in ("fence", "colon_fence"):
            return None
        if match := DIRECTIVE.match(token.info.strip()):
            return self.directive(match[1], match[2], token.content)
        return f"{token.markup}{token.info}\n{token.content}{token.markup}"

    def directive(self, name: str, argument: str, content: str) -> str:
        if name == "bibliography":
            return references(list(self.entries.values()))
        if name.endswith("-end") or name == "index":
            return ""
        body = OPTIONS.sub("", content)
        if name == "figure":
            alt = re.search(r"^:alt: *(.*)", content, re.MULTILINE)
            return f"![{alt[1] if alt else ''}]({argument})\n\n**Figure.** {self(body)}"
        if name.startswith("exercise"):
            label = re.search(r"^:?label: *(\S+)", content, re.MULTILINE)
            title = self.exercise(label[1] if label else "") + (argument and f": {argument}")
        elif name.startswith("solution"):
            title = f"Solution to {self.exercise(argument)}"
        elif name in ("admonition", "dropdown"):
            title = argument
        else:
            title, body = name.capitalize(), f"{argument}\n{body}"
        text = f"**{self.inline(title)}**\n\n{self(body)}".strip()
        return text if name.startswith("solution") else indent(text, "> ", lambda line: True)

    def inline(self, text: str) -> str:
        def replace(match: re.Match[str]) -> str:
            if match["role"]:
                return self.role(match["role"], match["content"])
            return self.link(match["text"], match["target"]) if match["target"] else match[0]

        return INLINE.sub(replace, text)

    def role(self, name: str, content: str) -> str:
        if name == "eq":
            if content not in self.env.domaindata["math"]["objects"]:  # its page is not built
                return f"({content})"
            page = self.env.domaindata["math"]["objects"][content][0]
            return self.to_page(f"({self.equation(content)})", page)
        if name.startswith("cite"):
            return self.citation(name.partition(":")[2] or "p", content)
        text, _, target = content.removesuffix(">").rpartition("<")
        if name == "download":
            return self.link(text.strip() or target, target)
        if name in ("doc", "ref", "numref"):
            return self.link(text.strip(), f"{target}.md" if name == "doc" else f"#{target}")
        if name == "id":
            return f'<span lang="id">{content}</span>'
        return f"${content}$" if name == "math" else content

    def citation(self, role: str, content: str) -> str:
        parts = re.findall(r"(?:\{(.*?)\})?([^,{}\s]+)(?:\{(.*?)\})?", content)
        self.cited |= {key: self.entries[key] for _, key, _ in parts}
        return citation(role, [(before, self.entries[key], after) for before, key, after in parts])

    def link(self, text: str, target: str) -> str:
        """A link to another chapter leads to its notebook; within this one it is just its text."""
        if target.startswith(SCHEME):
            return self.on_site(text, site_path(target))
        file, _, label = target.partition("#")
        path = posixpath.normpath(f"/{posixpath.join('chapters', file)}").lstrip("/")
        if file.endswith(".yml"):
            return self.on_site(text, path.replace("chapters", NOTEBOOKS, 1))
        if not file:
            return self.to_label(text, label)
        page = path.removesuffix(".md")
        title = self.env.titles[page].astext() if page in self.env.titles else file
        return self.to_page(text or title, page)

    def to_label(self, text: str, label: str) -> str:
        labels = self.env.domaindata["std"]["labels"]
        page, _, title = labels.get(label, (self.docname, label, label))
        if number := self.number("exercise", page, label):
            title, text = f"Exercise {number}", text.replace("{number}", number)
        return self.to_page(text or title, page)

    def to_page(self, text: str, page: str) -> str:
        if not has_notebook(page):
            return self.on_site(text, f"{page}.html")
        return text if page == self.docname else f"[{text}]({posixpath.basename(page)}.ipynb)"

    def on_site(self, text: str, path: str) -> str:
        """A notebook can link to the site only if the build was told its address."""
        address = self.env.config.tbbook_address
        if path == PDF and not self.env.config.tbbook_pdf:
            return text + NO_PDF
        return f"[{text}]({address}{path})" if address else text

    def equation(self, label: str) -> str:
        page, count = self.env.domaindata["math"]["objects"][label]
        number = self.number("displaymath", page, f"equation-{label}") or count
        return f"B{number}"

    def exercise(self, label: str) -> str:
        return f"Exercise {self.number('exercise', self.docname, label)}".strip()

    def number(self, kind: str, page: str, label: str) -> str:
        numbers = self.env.toc_fignumbers.get(page, {}).get(kind, {})
        return ".".join(map(str, numbers.get(label, numbers.get(label.replace("_", "-"), ()))))
