"""The built add-in, running in pyopenvba's Excel."""

import re

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Workbook
from pyopenvba.interpreter._objects import VBAObject, member

from tests.excel import members
from tests.excel.windows import Connection

# In place of the two Declares that the launcher calls.
_DLL = """
Public Python As Object, Library As String, Command As String, Starts As Long

Public Sub Connect(ByVal server As Object)
    Set Python = server
End Sub

Public Function LoadLibrary(ByVal path As String) As Long
    Library = path
    LoadLibrary = 1
End Function

Public Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
    Command = config
    Starts = Starts + 1
    If Python Is Nothing Then
        result = "Could not create Python process."
        XLPyDLLActivateAuto = -1
    Else
        Set result = Python
    End If
End Function
"""


class IRibbonControl(VBAObject):
    def __init__(self, identifier):
        self.identifier = identifier

    @member
    def ID(self):
        return self.identifier


class Excel(ExcelApplication):
    def __init__(self, modules, server):
        super().__init__()
        self.add_in = self.application._this_workbook = Workbook(self.application, "xlcalc.xlam", "/XLSTART")
        for name, text in modules.items():
            if name not in ("Sheet1", "ThisWorkbook"):
                self.add_module(re.sub(r"(?m)^.*\bDeclare\b.*$", "", text), name=name)
        events = modules["ThisWorkbook"].replace("WithEvents ", "")  # which the interpreter cannot parse
        self.add_module(events, name="ThisWorkbook", kind="document")
        self.add_module(_DLL, name="Dll")
        self.python = Connection(server)
        if server:
            self.run("Connect", self.python)

    def open_file(self, path):
        return members.open_book(self.application, path)

    def range(self, address, sheet=1):
        return self.sheet(sheet).sheet.vba_get("Range", [address])

    def press(self, button, *answers):
        """Returns the messages shown."""
        self.dialogs.clear()
        self.interpreter.answers.clear()
        self.answer_dialogs(*answers)
        self.run("XlcalcButton", IRibbonControl(button))
        return [prompt for _, prompt, _, _ in self.dialogs]

    @property
    def state(self):
        names = "ScreenUpdating EnableEvents DisplayAlerts Calculation StatusBar CopyObjectsWithCells EnableCancelKey"
        return {name: self.application.vba_get(name) for name in names.split()}

    @property
    def cursor(self):
        return self.evaluate("ActiveSheet.Name"), self.evaluate("ActiveCell.Address(False, False)")

    def dll(self, variable):
        return self.interpreter.modules["dll"].variables[variable.lower()].get()
