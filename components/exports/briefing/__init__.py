"""The briefing: one HTML file with no script and no outside part, which prints on two pages of A4 or Letter."""

import base64

from components.exports.briefing import pages
from components.exports.briefing.measuring import WIDTH, lines_of
from components.exports.briefing.parts import SMALL, SMALL_LINE, Text, fitted
from components.exports.contents import ComparisonContents, Contents, Reader, ScenarioContents
from components.exports.text import grouped
from components.present import documents
from components.present.templating import render
from components.present.urls import is_shareable
from components.version import VERSION
from engine.base import prose
from engine.results.result import Answer, KeyFigure
from engine.tasks.side_by_side.verdict import OptionFigure

_LONG_SENTENCE = 260  # characters; a longer one is set smaller


def write(contents: Contents, reader: Reader) -> bytes:
    if isinstance(contents, ScenarioContents):
        laid_out = pages.of_scenario(contents)
    else:
        assert isinstance(contents, ComparisonContents)
        laid_out = pages.of_comparison(contents)
    answer, model = contents.answer, contents.model
    title = contents.heading
    size, cards = 12 if len(answer.sentence) > _LONG_SENTENCE else 14, [_card(figure) for figure in answer.figures]
    hint = f"{contents.baseline_text} {answer.caveat}"
    address = reader.site.partition("://")[2]
    head = _head_height(title, answer, size, cards, hint)
    foot = 20 + SMALL_LINE * (3 + lines_of(f"{model.about.citation} {address}", WIDTH, SMALL))
    first = fitted(laid_out.first, head)
    continued = [
        Text(f"{part.title}, continued", part.items[count:], least=8)
        for part, count in first.items()
        if isinstance(part, Text) and part.overleaf
    ]
    shown = [first, fitted([*continued, *laid_out.second], foot)]
    cut = [part for page in shown for part, count in page.items() if count < part.count and not part.overleaf]
    page = render(
        "briefing.html",
        model=model,
        title=title,
        issued=prose.day(reader.today),
        sentence=answer.sentence,
        size=size,
        cards=cards,
        hint=hint,
        pages=shown,
        unprinted=cut + laid_out.unprinted,
        link=reader.site + contents.link if is_shareable(contents.link) else "",
        address=address,
        file=base64.b64encode(documents.as_json(contents.file)).decode(),
        version=VERSION,
    )
    return grouped(page, reader.indian).encode()


def _card(figure: KeyFigure) -> OptionFigure:
    return figure if isinstance(figure, OptionFigure) else OptionFigure(**vars(figure))


def _head_height(title: str, answer: Answer, size: int, cards: list[OptionFigure], hint: str) -> float:
    room = (WIDTH + 6) / max(len(cards), 1) - 22

    def tallest(texts: list[str], points: int = SMALL, *, bold: bool = False) -> int:
        return max((lines_of(text, room, points, bold=bold) for text in texts), default=0)

    notes = [f"▲ {card.note}\n{card.price}\n{card.beaten}" for card in cards]
    small = tallest([card.label for card in cards]) + tallest(notes) + lines_of(hint, WIDTH, SMALL)
    values = 19 * tallest([card.text for card in cards], 14, bold=True) + SMALL_LINE * tallest([c.unit for c in cards])
    heading = 17 * lines_of(title, WIDTH, 13, bold=True) + (size + 4) * lines_of(
        answer.sentence, WIDTH, size, bold=True
    )
    return 52 + heading + values + SMALL_LINE * small
