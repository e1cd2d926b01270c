"""Storm's DRN: a chain with its labels and rewards."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from graphwalk.arithmetic.numbers import parse_number
from graphwalk.base.errors import InputError, located, shown
from graphwalk.base.notes import option
from graphwalk.inputs.matrix_rules import as_graph
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.kinds import Format
from graphwalk.reading.options import (
    ReadOptions,
    declared_count,
    node_numbers,
    read_weights,
    require_count,
)

_STATE = re.compile(r"state (\d+)(?:\s+!\S+)?(?:\s+\[([^\]]*)\])?(?:\s+!\S+)?(.*)")
_ACTION = re.compile(r"action \S+(?:\s+\[([^\]]*)\])?\s*")


def read_drn(text: str, options: ReadOptions) -> EdgeTable:
    head, found, body = text.partition("@model")
    facts = dict(re.findall(r"@(\w+):?([^@]*)", re.sub(r"//.*", "", head)))
    first = head.count("\n") + 1
    kind = facts.get("type", "").strip().upper()
    if not found or not kind:
        raise InputError("expected `@type` and `@model`; export the model again", first)
    if kind not in ("DTMC", "CTMC"):
        raise _has_choices(f"a model of type {shown(kind)}", first)
    if facts.get("placeholders", "").strip():
        raise InputError("placeholders are not read; export with Storm's --no-drn-placeholders", 1)
    if facts.get("parameters", "").strip() and not options.symbolic:
        raise InputError(f"the model has parameters; read it with {option('symbolic')}", 1)
    model = _Model(facts.get("reward_models", "").split())
    for number, line in enumerate(body.split("\n"), first):
        if (line := line.strip()) and not line.startswith("//"):
            model.add(line, number)
    n = model.states
    if "nr_states" in facts:
        require_count(
            declared_count(facts["nr_states"].strip(), "states", first), n, "states", first
        )
    ends = (node_numbers(side, model.lines, 0, n) for side in (model.sources, model.targets))
    weights = read_weights(model.values, model.lines, options, signed=False)
    entries = EdgeTable(
        [str(k) for k in range(n)], next(ends), next(ends), weights, format=f"DRN {kind}"
    )
    entries = replace(
        entries, rates=kind == "CTMC" and options.rates is not False, symbolic=options.symbolic
    )
    table = as_graph(entries, replace(options, directed=options.directed is not False), model.lines)
    return table.with_details(sets=model.sets, rewards=model.rewards)


class _Model:
    def __init__(self, structures: list[str]) -> None:
        self.states = self.actions = 0
        self.sources: list[str] = []
        self.targets: list[str] = []
        self.values: list[str] = []
        self.lines: list[int] = []
        self.sets: dict[str, list[Hashable]] = {}
        self.rewards: dict[str, Any] = {name: {"staying": {}, "leaving": {}} for name in structures}

    def add(self, line: str, number: int) -> None:
        state = str(self.states - 1)
        if line[0].isdigit() and self.actions and ":" in line:
            target, _, value = line.partition(":")
            self.sources.append(state)
            self.targets.append(target.strip())
            self.values.append(value.strip())
            self.lines.append(number)
        elif (found := _STATE.fullmatch(line)) and found[1] == str(self.states):
            self.states, self.actions = self.states + 1, 0
            self._pay("staying", found[1], found[2], number)
            for quoted, word in re.findall(r'"([^"]*)"|(\S+)', found[3]):
                self.sets.setdefault(quoted or word, []).append(found[1])
        elif self.states and (found := _ACTION.fullmatch(line)):
            if self.actions:
                raise _has_choices("a second action of one state", number)
            self.actions = 1
            self._pay("leaving", state, found[1], number)
        else:
            raise InputError(
                f"expected `state {self.states}`, `action` or `TARGET : VALUE`, and found "
                f"{shown(line)}; export the model again",
                number,
            )

    def _pay(self, part: str, state: str, listed: str | None, line: int) -> None:
        texts = listed.split(",") if listed else []
        if texts and not self.rewards:  # a structure need not have a name
            self.rewards["reward"] = {"staying": {}, "leaving": {}}
        if texts and len(texts) != len(self.rewards):
            raise InputError(
                f"expected {len(self.rewards)} rewards; name each under @reward_models", line
            )
        for parts, text in zip(self.rewards.values(), texts):
            if text.strip() != "0":
                with located(line):
                    parts[part][state] = parse_number(text.strip())


def _has_choices(what: str, line: int) -> InputError:
    return InputError(
        f"this is {what}, which is nondeterministic and not a Markov chain; export a DTMC or CTMC",
        line,
    )


FORMAT = Format("drn", read_drn, r"(\s*+//.*+\n)*+\s*+@type:", (".drn",))
