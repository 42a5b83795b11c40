"""What a page declares."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from dash import Dash
from dash.development.base_component import Component


@dataclass(frozen=True, eq=False)
class Page:
    path: str
    title: str
    layout: Callable[[], Component]  # holds one <main> with one <h1>
    menu: Literal["", "first", "studies", "tools"] = ""
    add_callbacks: Callable[[Dash], None] = lambda app: None
