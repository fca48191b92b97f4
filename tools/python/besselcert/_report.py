"""What a check returns."""
from dataclasses import dataclass, field
from typing import Any, Literal

Verdict = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict. It is true only if that is "pass". It prints as a summary, or shows as a page."""

    json: dict[str, Any]  # as from the command's --json
    text: str
    html: str = field(compare=False)

    @property
    def verdict(self) -> Verdict:
        verdict: Verdict = self.json["verdict"]
        return verdict

    @property
    def hints(self) -> list[str]:
        """What may explain a verdict other than "pass"."""
        return [hint["message"] for hint in self.json.get("hints", [])]

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles cannot reach the notebook.
        page = self.html.replace("&", "&amp;").replace('"', "&quot;")
        return f'<iframe sandbox style="width:100%;height:48em;border:0" srcdoc="{page}"></iframe>'
