"""The reference page, docs/functions.md. `python -m xlcalc.functions.reference PATH` writes it."""

import sys
from collections.abc import Iterator
from pathlib import Path

from xlcalc.functions import SUBJECTS
from xlcalc.functions.arguments import Cell, Grid
from xlcalc.functions.function import Function
from xlcalc.text import quantity

_INTRODUCTION = """\
# Funções de célula

<!-- Generated from xlcalc/functions: python -m xlcalc.functions.reference docs/functions.md -->

As funções `XC_` usam as mesmas fórmulas dos Quadros. No Excel, precisam do suplemento; fora dele, `xlcalc run`
as recalcula e grava os valores. Um argumento entre colchetes é opcional.

- **Intervalos.** Onde se espera um valor, um intervalo devolve um resultado por célula, e só as células com dado
  ruim dão erro. Uma coluna com uma linha dá uma tabela. Uma chamada sobre o intervalo é muito mais rápida que uma
  por linha. Em um Excel sem matrizes dinâmicas, selecione o destino e confirme com Ctrl+Shift+Enter.
- **Textos.** `"1,5"` e `"1.234,5"` valem como números, e `"0,2 m"` é convertido para a unidade do argumento.
  `"1.064"` é recusado, por ser ambíguo.
- **Células vazias** nunca valem zero nem o padrão. Para usar o padrão, omita o argumento.

| Erro | Causa |
|---|---|
| `#VALOR!` | Célula vazia, texto que não é número ou intervalos de tamanhos diferentes |
| `#NÚM!` | Valor impossível, fora dos limites abaixo, ou problema sem solução |
| `#N/D` | Nome que não está no catálogo |

O erro de um argumento passa para o resultado. A guia *xlcalc* do Excel explica o erro da célula selecionada.
"""


def markdown() -> str:
    lines = [_INTRODUCTION, "| Assunto | Funções |", "|---|---|"]
    for subject in SUBJECTS:
        links = ", ".join(f"[{function.name}](#{function.name.lower()})" for function in subject.functions)
        lines.append(f"| {subject.title} | {links} |")
    for subject in SUBJECTS:
        lines += ["", f"## {subject.title}"]
        for function in subject.functions:
            lines += _entry(function)
    return "\n".join(lines) + "\n"


def _entry(function: Function) -> Iterator[str]:
    yield from ("", f"### {function.name}", "", f"`{function.signature}`", "", function.wizard_help, "")
    yield from ("| Argumento | Descrição | Aceita |", "|---|---|---|")
    for argument in function.arguments:
        yield f"| `{argument.name}` | {argument.wizard_help} | {argument.accepted} |"
    example = function.example
    call = f"={function.name}({'; '.join(map(_typed, example.arguments))})"
    value = f"`{example.value}`" if isinstance(example.value, str) else quantity(example.value, function.unit)
    cell = f" na linha {example.at[0] + 1}, coluna {example.at[1] + 1}" if function.spills else ""
    yield from ("", f"`{call}` dá {value}{cell} ({example.source}).")


def _typed(value: Cell | Grid) -> str:
    """As in a Brazilian Excel, where a backslash parts the columns of an array."""
    if isinstance(value, tuple):
        return "{" + "; ".join(" \\ ".join(map(_typed, row)) for row in value) + "}"
    return f"{value:.10G}".replace(".", ",") if isinstance(value, int | float) else f'"{value or ""}"'


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(markdown(), encoding="utf-8", newline="\n")
