"""XML without entities, and the names that workbooks use in it."""

from typing import TypeAlias

from lxml import etree

from xlcalc.diagnostics import InputError

Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
CONTENT_TYPES = "http://schemas.openxmlformats.org/package/2006/content-types"


def damaged(detail: str) -> InputError:
    return InputError.at(
        None,
        f"O arquivo está danificado ({detail}).",
        "Use uma cópia de segurança, ou tente Arquivo > Abrir > Abrir e Reparar no Excel.",
    )


def parse(data: bytes, part: str) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        raise damaged(f"a parte {part} não é um XML válido") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise damaged(f"a parte {part} declara um DOCTYPE, o que o Excel não faz")
    return root


def serialize(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def local(element: Element) -> str:
    """The tag without its namespace."""
    return element.tag.rpartition("}")[2]


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


def integer(element: Element, attribute: str, default: int = 0) -> int:
    try:
        return int(element.get(attribute, default))
    except ValueError:
        raise damaged(f"{attribute} de {local(element)} não é um número") from None


def child(parent: Element, tag: str, order: tuple[str, ...]) -> Element:
    """The child called `tag`, created where the schema's `order` wants it if it is absent."""
    found = parent.find(f"{{{MAIN}}}{tag}")
    if found is None:
        earlier = order[: order.index(tag)]
        places = [i + 1 for i, other in enumerate(parent) if local(other) in earlier]
        found = etree.SubElement(parent, f"{{{MAIN}}}{tag}")
        parent.insert(max(places, default=0), found)
    return found
