"""A pumping main and its station in two stages, laid out by hand with XC_ formulas.

The data are those of a published calculation sheet. Where that sheet errs, this one is right and says so.
"""

from dataclasses import dataclass, replace

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.workbook.sheets import style
from xlcalc.workbook.sheets.style import put

SHEET = "Recalque"
STAGES = "CD"  # the columns of the two stages
_FITTINGS_SHEET = "Singularidades"
_WIDTHS = {"A": 44, "B": 13, "C": 12, "D": 12, "E": 50}
_ERRATUM = replace(style.TEXT, size=9, color="9C3A00")
_REMARK = replace(style.TEXT, size=9, color=style.GREY)


@dataclass(frozen=True)
class Line:
    """`value` is one number for both stages, one for each, or a formula with `{key}` for another line's cell."""

    key: str
    label: str
    unit: str
    value: float | tuple[float, float] | str
    decimals: int = 2
    remark: str = ""
    erratum: str = ""


# Name, K, and how many in the manifold and in the main.
_FITTINGS = (
    ("Curva de 45°", 0.20, 3, 0),
    ("Ampliação d/D = 3/4", 0.19, 0, 1),
    ("Redução d/D = 1/2", 0.33, 0, 0),
    ("Curva de 90°", 0.40, 5, 11),
    ("Tê de passagem direta", 0.90, 0, 1),
    ("Tê de saída lateral", 2.00, 0, 1),
    ("Tê bilateral", 1.80, 0, 0),
    ("Registro de gaveta", 0.20, 0, 1),
    ("Válvula de retenção", 3.00, 0, 1),
    ("Outras", 1.00, 1, 0),
)
_SUM_ROW = len(_FITTINGS) + 4

# fmt: off
_LAYOUT: tuple[str | Line, ...] = (
    "1. Dados",
    Line("flow", "Vazão de bombeamento", "L/s", (15.80, 19.26)),
    Line("length", "Comprimento da linha (PVC DEFoFo)", "m", 945.57),
    Line("pumps", "Bombas em operação simultânea", "", 1, 0),
    "2. Diâmetro e velocidade",
    Line("bresse_k", "Coeficiente de Bresse", "", 1.20),
    Line("bresse_diameter", "Diâmetro econômico", "mm", "XC_DIAMETRO_BRESSE({flow},{bresse_k})", 0),
    Line("bore", "Diâmetro adotado na linha", "mm", 200, 0,
         "O nominal, como na planilha de origem. XC_TUBO_DI dá o interno."),
    Line("manifold", "Diâmetro adotado no barrilete", "mm", 200, 0),
    Line("velocity", "Velocidade na linha", "m/s", "XC_VELOCIDADE({flow},{bore})"),
    Line("slowest", "Velocidade mínima", "m/s", 0.6),
    Line("fastest", "Velocidade máxima", "m/s", 3.0),
    Line("check_velocity_range", "Velocidade dentro dos limites", "",
         'IF(AND({velocity}>={slowest},{velocity}<={fastest}),"Atende","Não atende")',
         erratum="A origem não aponta que a 1ª etapa fica abaixo do seu próprio mínimo."),
    "3. Perdas de carga",
    Line("c", "Coeficiente de Hazen-Williams", "", 130, 0),
    Line("unit_loss", "Perda unitária", "m/m", "XC_PERDA_HW({flow},{bore},1,{c})", 5),
    Line("friction", "Perda distribuída", "m", "XC_PERDA_HW({flow},{bore},{length},{c})"),
    Line("k_manifold", "Coeficiente K do barrilete", "", f"{_FITTINGS_SHEET}!$D${_SUM_ROW}"),
    Line("k_main", "Coeficiente K da linha", "", f"{_FITTINGS_SHEET}!$F${_SUM_ROW}"),
    Line("k_total", "Coeficiente K total", "", "{k_manifold}+{k_main}"),
    Line("local_velocity", "Velocidade no barrilete", "m/s", "XC_VELOCIDADE({flow},{manifold})",
         erratum="A origem usa 0,61 m/s também na 1ª etapa, e chega a 0,27 m de perda localizada e 38,46 m de AMT."),
    Line("manifold_loss", "Perda localizada no barrilete", "m", "XC_PERDA_LOCAL({flow},{manifold},{k_manifold})"),
    Line("main_local_loss", "Perda localizada na linha", "m", "XC_PERDA_LOCAL({flow},{bore},{k_main})"),
    Line("local_loss", "Perda localizada total", "m", "{manifold_loss}+{main_local_loss}"),
    Line("total_loss", "Perda de carga total", "m", "{friction}+{local_loss}",
         remark="A origem arredonda a perda unitária: 2,37 m na 2ª etapa."),
    "4. Altura manométrica",
    Line("top", "Ponto mais alto da linha", "m", 47.590, 3),
    Line("tank", "Nível mínimo do reservatório", "m", 10.860, 3),
    Line("static_head", "Desnível geométrico", "m", "{top}-{tank}"),
    Line("amt", "Altura manométrica total (AMT)", "m", "XC_AMT({static_head},{friction},{local_loss})"),
    Line("curve_local", "Curva do sistema: coeficiente de Q²", "m/(L/s)²", "{local_loss}/{flow}^2", 6),
    Line("curve_friction", "Curva do sistema: coeficiente de Q^1,85", "m/(L/s)^1,85", "{friction}/{flow}^1.85", 5),
    "5. Potência",
    Line("pump_efficiency", "Rendimento da bomba", "%", 79.8, 1),
    Line("motor_efficiency", "Rendimento do motor", "%", (85.4, 85.0), 1),
    Line("efficiency", "Rendimento do conjunto", "%", "{pump_efficiency}*{motor_efficiency}/100", 1),
    Line("service", "Fator de serviço", "", 1.15),
    Line("power", "Potência por conjunto", "cv", "XC_POTENCIA_CV({flow}/{pumps},{amt},{efficiency},{service})", 1),
    Line("power_kw", "Potência por conjunto", "kW", "XC_POTENCIA_KW({flow}/{pumps},{amt},{efficiency},{service})",
         remark="Com g = 9,81 m/s². A origem usa 0,735 kW por cv: 12,51 kW na 2ª etapa."),
    Line("power_hp", "Potência por conjunto", "hp", "{power_kw}/0.7457", 1),
    Line("motor", "Motor comercial", "cv", "XC_MOTOR_CV({power})", 1),
    Line("installed", "Potência comercial em operação", "cv", "{motor}*{pumps}", 1),
    "6. NPSH",
    Line("axis", "Eixo da bomba", "m", 11.600, 3),
    Line("sump", "Nível mínimo na sucção", "m", 9.600, 3),
    Line("check_one_minimum_level", "Mesmo nível mínimo na AMT e no NPSH", "",
         'IF({sump}={tank},"Atende","Não atende")',
         erratum="A origem usa dois níveis mínimos. Se vale o mais baixo, a AMT cresce 1,26 m."),
    Line("suction_height", "Carga na sucção", "m", "{sump}-{axis}",
         erratum="A origem dá −1,90 m para estas mesmas cotas."),
    Line("suction_loss", "Perda de carga na sucção", "m", "XC_PERDA_LOCAL({flow},{manifold},{k_manifold})",
         erratum="A origem toma o coeficiente 3,60 por uma perda em metros. Sem a lista de peças da sucção, "
                 "adota-se aqui o K do barrilete."),
    Line("atmosphere", "Pressão atmosférica", "mca", 10.09222, 3),
    Line("vapour", "Pressão de vapor", "mca", 0.75217, 3),
    Line("npsh_available", "NPSH disponível", "m",
         "XC_NPSH_DISP({suction_height},{suction_loss},{atmosphere},{vapour})",
         erratum="A origem dá 7,64 m: soma a altura de aspiração, que deve ser subtraída."),
)
# fmt: on
ROWS = {line.key: row for row, line in enumerate(_LAYOUT, 5) if isinstance(line, Line)}


def build() -> Workbook:
    book = Workbook()
    del book[book.sheetnames[0]]
    _calculation(book.create_sheet(SHEET))
    _fittings(book.create_sheet(_FITTINGS_SHEET))
    return book


def _calculation(sheet: Worksheet) -> None:
    for letter, width in _WIDTHS.items():
        sheet.column_dimensions[letter].width = width
    style.set_up_page(sheet, repeat="4:4")
    sheet.freeze_panes = "A5"
    put(sheet, 1, 1, "Linha de recalque e estação elevatória", style.TITLE)
    about = (
        "Células amarelas são dados; as demais, fórmulas. Os dados vêm de uma planilha de cálculo publicada (a "
        "origem), e as observações em laranja apontam onde ela erra."
    )
    put(sheet, 2, 1, about, style.NOTE)
    sheet.merge_cells("A2:E2")
    sheet.row_dimensions[2].height = style.text_height(about, sum(_WIDTHS.values()), style.NOTE)
    for column, heading in enumerate(("Grandeza", "Unidade", "1ª Etapa", "2ª Etapa", "Observação"), 1):
        put(sheet, 4, column, heading, style.HEADING)
    for row, line in enumerate(_LAYOUT, 5):
        if isinstance(line, Line):
            _line(sheet, row, line)
        else:
            put(sheet, row, 1, line, style.BAND)
            sheet.merge_cells(f"A{row}:E{row}")
    red = DifferentialStyle(font=Font(bold=True, color="FF9C0006"), fill=PatternFill(bgColor="FFFFC7CE"))
    failed = Rule("cellIs", operator="equal", formula=['"Não atende"'], dxf=red)
    sheet.conditional_formatting.add(f"C5:D{len(_LAYOUT) + 4}", failed)


def _line(sheet: Worksheet, row: int, line: Line) -> None:
    put(sheet, row, 1, line.label, style.TEXT)
    put(sheet, row, 2, line.unit or None, replace(style.BODY, align="center"))
    look = style.BODY if isinstance(line.value, str) else style.INPUT
    look = replace(look, number_format=style.number_format(line.decimals), align="right")
    for stage, letter in enumerate(STAGES):
        cell = put(sheet, row, 3 + stage, None, look)
        if isinstance(line.value, str):
            cell.value = "=" + line.value.format_map({key: f"{letter}{at}" for key, at in ROWS.items()})
        else:
            cell.value = line.value[stage] if isinstance(line.value, tuple) else line.value
    note, look = (line.erratum, _ERRATUM) if line.erratum else (line.remark, _REMARK)
    put(sheet, row, 5, note or None, look)
    sheet.row_dimensions[row].height = style.text_height(note, _WIDTHS["E"], look)


def _fittings(sheet: Worksheet) -> None:
    style.set_up_page(sheet)
    put(sheet, 1, 1, "Singularidades", style.TITLE)
    headings = (
        "Singularidade",
        "K unitário",
        "Peças no barrilete",
        "K do barrilete",
        "Peças na linha",
        "K da linha",
    )
    for column, heading in enumerate(headings, 1):
        put(sheet, 3, column, heading, style.HEADING)
        sheet.column_dimensions["ABCDEF"[column - 1]].width = 26 if column == 1 else 12
    sheet.row_dimensions[3].height = 2 * style.LINE_HEIGHT
    computed = replace(style.BODY, number_format="0.00", align="right")
    count = replace(style.INPUT, align="right")
    for row, (name, k, in_manifold, in_main) in enumerate(_FITTINGS, 4):
        put(sheet, row, 1, name, style.TEXT)
        put(sheet, row, 2, k, replace(count, number_format="0.00"))
        put(sheet, row, 3, in_manifold, count)
        put(sheet, row, 4, None, computed).value = f"=B{row}*C{row}"
        put(sheet, row, 5, in_main, count)
        put(sheet, row, 6, None, computed).value = f"=B{row}*E{row}"
    total = replace(style.BAND, number_format="0.00", align="right")
    put(sheet, _SUM_ROW, 1, "Soma", replace(total, align="left"))
    for column, letter in enumerate("BCDEF", 2):
        cell = put(sheet, _SUM_ROW, column, None, total)
        if letter in "DF":
            cell.value = f"=SUM({letter}4:{letter}{_SUM_ROW - 1})"
