"""The buttons about cell functions: explain an error, list the functions, test them all."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from xlcalc.excel import orders, values
from xlcalc.excel.orders import Icon, Progress, Script
from xlcalc.functions import FUNCTIONS, Function, Raw
from xlcalc.text import listing, suggestion
from xlcalc.workbook.cells import CellError

_HINTS = {
    "#NAME?": "O Excel não reconhece um nome da fórmula. Se ela traz o caminho de outro xlcalc.xlam, "
    "desproteja as planilhas, salve e reabra o arquivo, ou corrija em Dados > Editar Links. Se foi escrita "
    "fora do Excel, redigite-a (F2 e Enter); para todas, substitua XC_ por XC_ com Ctrl+U.",
    "#SPILL!": "O resultado ocupa várias células. Esvazie as de baixo e as da direita; ele também não cabe "
    "em células mescladas nem dentro de uma Tabela.",
}
_NOT_OURS = "O erro não vem de uma função XC_. Siga-o com Fórmulas > Verificação de Erros > Rastrear Erro."


class Trace:
    """The calls that a cell makes while Excel recalculates it, with the very values that it sends."""

    def __init__(self) -> None:
        self._calls: list[tuple[Function, tuple[Raw, ...]]] | None = None

    def note(self, function: Function, arguments: tuple[Raw, ...]) -> None:
        if self._calls is not None:
            self._calls.append((function, arguments))

    @contextmanager
    def recording(self) -> Iterator[list[tuple[Function, tuple[Raw, ...]]]]:
        self._calls = []
        try:
            yield self._calls
        finally:
            self._calls = None


def explain(trace: Trace) -> Script[None]:
    with trace.recording() as calls:
        reply = yield ("recalculate",)
    if reply is None:
        yield from orders.say("Selecione a célula que mostra o erro e clique de novo.")
        return
    address, formula, value = reply[0], reply[1], values.read_cell(reply[2])
    reasons = [f"{function.name}, {line}" for function, raw in calls for line in function.explain(*raw)]
    if isinstance(value, CellError):
        if value.code == "#NAME?":
            reasons += _misspellings(formula)
        if value.code in _HINTS or not reasons:
            reasons.append(_HINTS.get(value.code, _NOT_OURS))
    if reasons:
        yield from orders.show_list(f"Célula {address}:", [(None, text) for text in dict.fromkeys(reasons)])
    else:
        yield from orders.say(f"A célula {address} não tem erro.")


def _misspellings(formula: str) -> list[str]:
    names = re.findall(r"\bXC_\w+(?=\()", formula.upper())
    return [
        f"Não existe a função {name}. {suggestion(name, FUNCTIONS)}"
        for name in names
        if name not in FUNCTIONS
    ]


def list_functions() -> Script[None]:
    from xlcalc.excel import listings  # late: it needs openpyxl

    with orders.exchange_folder() as folder:
        path = folder / "Funções do xlcalc.xlsx"
        listings.write_functions(path)
        yield "show", str(path)


def self_test(progress: Progress) -> Script[None]:
    """Every function in a real cell, so that each hop from the formula to Python and back is tried."""
    from xlcalc.excel import listings

    failed = []
    with orders.exchange_folder() as folder:
        path = folder / "Autoteste do xlcalc.xlsx"
        trials = listings.write_self_test(path)
        yield "show", str(path)
        for done, trial in enumerate(trials):
            progress("Autoteste", done, len(trials))
            if not trial.agrees(values.read_cell((yield "enter", trial.cell, trial.formula))):
                failed.append(trial.name)
    if failed:
        cure = "Execute 'xlcalc doctor' no Prompt de Comando."
        yield from orders.say(f"O autoteste falhou em: {listing(failed)}.\n\n{cure}", Icon.WARNING)
    else:
        yield from orders.say(f"Tudo certo: as {len(FUNCTIONS)} funções deram o valor esperado.")
