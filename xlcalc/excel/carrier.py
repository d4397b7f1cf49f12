"""A workbook with only the sheets that Excel must copy into the open one.

Opening the job's whole output instead would run the user's macros and queries a second time, and copying a
sheet from it would drag along their defined names as links to a temporary file.
"""

from collections.abc import Collection

from xlcalc.workbook.package import Package
from xlcalc.workbook.package.core import TYPES_PART, relationship_id, relationships_part
from xlcalc.workbook.package.marks import SHEET_MARK
from xlcalc.workbook.package.markup import Element, integer, local

_SHARED = ("styles", "theme", "sharedStrings")
_PLAIN_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def carrier(whole: Package, sheets: Collection[str]) -> bytes:
    package = Package(dict(whole.parts))
    main = package.workbook_part
    wanted = _keep_sheets(package, sheets)
    wanted |= {link.id for link in package.relationships(main) if link.kind in _SHARED}
    _keep_links(package, main, wanted)
    _keep_links(package, "", {link.id for link in package.relationships("") if link.target == main})
    for part in set(package.parts) - _reachable(package, "") - {TYPES_PART}:
        package.remove(part)
    types = package.xml(TYPES_PART)
    for override in types.findall("{*}Override"):
        part_name = package.find(override.get("PartName", "").lstrip("/"))
        if part_name is None:
            types.remove(override)
        elif part_name == main:
            override.set("ContentType", _PLAIN_WORKBOOK)
    package.put(TYPES_PART, types)
    return package.to_bytes()


def _keep_sheets(package: Package, names: Collection[str]) -> set[str]:
    """Leave in workbook.xml these sheets, their print areas and marks. Returns their relationship ids."""
    root = package.xml(package.workbook_part)
    sheets = root.findall("{*}sheets/{*}sheet")
    kept = [index for index, sheet in enumerate(sheets) if sheet.get("name") in names]
    _drop([sheet for sheet in sheets if sheet.get("name") not in names])
    for name in root.findall("{*}definedNames/{*}definedName"):
        scope = integer(name, "localSheetId", -1)
        if scope in kept and name.get("name", "").startswith(("_xlnm.", SHEET_MARK)):
            name.set("localSheetId", str(kept.index(scope)))
        else:
            _drop([name])
    _drop([child for child in root if local(child) not in ("sheets", "definedNames") or not len(child)])
    # Frozen panes belong to a view.
    views = root.makeelement(f"{{{package.namespace}}}bookViews")
    views.append(root.makeelement(f"{{{package.namespace}}}workbookView"))
    root.insert(0, views)
    package.put(package.workbook_part, root)
    return {relationship_id(sheets[index]) for index in kept}


def _keep_links(package: Package, part: str, ids: Collection[str]) -> None:
    name = package.find(relationships_part(part)) or relationships_part(part)
    root = package.xml(name)
    _drop([link for link in root if link.get("Id") not in ids])
    package.put(name, root)


def _reachable(package: Package, start: str) -> set[str]:
    found, waiting = set(), [start]
    while waiting:
        part = waiting.pop()
        if part not in found:
            found |= {part, package.find(relationships_part(part)) or part}
            waiting += [link.target for link in package.relationships(part) if not link.external]
    return found


def _drop(elements: list[Element]) -> None:
    for element in elements:
        parent = element.getparent()
        assert parent is not None
        parent.remove(element)
