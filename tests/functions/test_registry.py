"""What holds for every declared function."""

import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils import FORMULAE

from xlcalc.functions import FUNCTIONS, OMITTED, SUBJECTS
from xlcalc.workbook.cells import CellError

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
SCALARS = {name: function for name, function in FUNCTIONS.items() if not function.spills}
each_scalar = pytest.mark.parametrize("function", SCALARS.values(), ids=SCALARS)

# Users' workbooks call these by name and position.
FIXED = """
XC_VELOCIDADE(vazao_ls; diametro_mm)
XC_ATRITO(reynolds; rugosidade_relativa)
XC_PERDA_DW(vazao_ls; diametro_mm; comprimento_m; rugosidade_mm; [viscosidade_m2s])
XC_PERDA_HW(vazao_ls; diametro_mm; comprimento_m; coef_c)
XC_PERDA_LOCAL(vazao_ls; diametro_mm; coef_k)
XC_AMT(desnivel_m; perda_distribuida_m; [perda_localizada_m])
XC_POTENCIA_CV(vazao_ls; amt_m; rendimento; [fator_servico])
XC_NPSH_DISP(carga_succao_m; perda_succao_m; [patm_m]; [pvapor_m])
XC_CELERIDADE(diametro_mm; espessura_mm; coef_k)
XC_TEMPO_PARADA(comprimento_m; velocidade_ms; amt_m; [coef_c]; [coef_k])
XC_GOLPE(comprimento_m; velocidade_ms; celeridade_ms; tempo_s)
XC_EMPUXO_KN(pressao_mca; diametro_mm; angulo_graus)
XC_QUEDA_TENSAO(corrente_a; comprimento_m; secao_mm2; fator_potencia; fases; [condutividade])
XC_LAMINA(vazao_ls; diametro_mm; declividade; [manning])
"""


def replaced(function, index, value):
    arguments = [*function.example.arguments, *[OMITTED] * len(function.arguments)][: len(function.arguments)]
    arguments[index] = value
    return arguments


@each_function
def test_example_gives_its_reference_value(function):
    result = function(*function.example.arguments)
    assert function.example.agrees(result), (result, function.explain(*function.example.arguments))


@each_function
def test_declaration_suits_excel(function):
    # No cell reference has an underscore.
    assert re.fullmatch(r"XC_[A-Z]+(_[A-Z0-9]+)*", function.name)
    assert all(len(item.wizard_help) <= 255 for item in (function, *function.arguments))
    names = [argument.name for argument in function.arguments]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch("[a-z][a-z0-9_]*", name) for name in names)
    required = [argument.required for argument in function.arguments]
    assert required == sorted(required, reverse=True)
    assert function.spills or not any(argument.table for argument in function.arguments)


def test_no_english_or_portuguese_function_starts_as_ours_do():
    text = Path(__file__).with_name("portuguese_names.txt").read_text(encoding="utf-8")
    names = {*FORMULAE, *text.partition("\n")[2].split()}
    assert {"VLOOKUP", "PROCV", "XOU"} <= names
    assert not [name for name in names if name.startswith("XC")]


def test_names_are_unique_and_signatures_stay():
    assert len(FUNCTIONS) == sum(len(subject.functions) for subject in SUBJECTS)
    assert set(FIXED.strip().splitlines()) <= {function.signature for function in FUNCTIONS.values()}


@each_function
def test_blanks_are_errors_and_errors_pass_through_in_every_argument(function):
    for index, argument in enumerate(function.arguments):
        for blank in (None, " ", *[OMITTED] * argument.required):
            assert function(*replaced(function, index, blank)) == CellError("#VALUE!"), argument.name
            assert function.explain(*replaced(function, index, blank))[0].startswith(argument.name)
        assert function(*replaced(function, index, CellError("#REF!"))) == CellError("#REF!"), argument.name


@each_scalar
def test_ranges_spill_with_an_error_only_where_it_belongs(function):
    alone = function(*function.example.arguments)
    assert function.explain(*function.example.arguments) == []
    for index, value in enumerate(function.example.arguments):
        (first,), (second,), (third,) = function(*replaced(function, index, ((value,), (None,), (value,))))
        (row,) = function(*replaced(function, index, ((value, value),)))
        assert second == CellError("#VALUE!")
        assert [first, third, *row] == [alone if function.text else pytest.approx(alone, rel=1e-12)] * 4


CELLS = st.one_of(st.floats(), st.floats(-2, 300), st.text("0123456789,.+-% meE", max_size=6), st.booleans())


@pytest.mark.parametrize("function", SCALARS.values(), ids=SCALARS)
@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(index=st.integers(0, 9), cells=st.lists(CELLS, min_size=2, max_size=8))
def test_any_cell_gives_a_finite_value_or_an_explained_error(function, index, cells):
    arguments = replaced(function, index % len(function.arguments), (tuple(cells),))
    (row,) = function(*arguments)
    assert all(isinstance(value, CellError | str) or math.isfinite(value) for value in row)
    assert bool(function.explain(*arguments)) == any(isinstance(value, CellError) for value in row)


def test_importing_and_calling_loads_nothing_heavy():
    heavy = "{'numba', 'openpyxl', 'scipy', 'pandas', 'xlwings', 'formualizer', 'lxml'}"
    script = f"""
import sys
from xlcalc.functions import FUNCTIONS
for function in FUNCTIONS.values():
    function.spills or function(*function.example.arguments)
print({heavy} & set(sys.modules))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout.strip() == "set()"
