' Below this line the code is xlcalc's. It stands in for the two procedures with which xlwings reads its
' settings from the active workbook and its folder: here both answers are fixed when the add-in is built.

Private Sub XLPyLoadDLL()
    Static loaded As Boolean
    If loaded Then Exit Sub
    If LoadLibrary(DllFolder() & "\" & XLPyDLLName) = 0 Then
        Err.Raise 1000, Description:="Não foi possível carregar " & XLPyDLLName & " da pasta " & DllFolder() & "."
    End If
    loaded = True
End Sub

Private Function DllFolder() As String
    DllFolder = {dll_folder}
End Function

Private Function XLPyCommand() As String
    XLPyCommand = {command}
End Function
