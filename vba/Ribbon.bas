Option Explicit

' A button runs the Python action of its id, which answers with one order at a time until it is done.

Public Sub XlcalcButton(control As IRibbonControl)
    Dim failure As String
    PrepareExcel
    failure = Perform(control.ID)
    RestoreExcel
    If failure <> "" Then
        EndAction
        MsgBox "A operação foi interrompida." & vbLf & vbLf & Right$(failure, 700) & vbLf & vbLf & _
            "Se o erro se repetir, execute 'xlcalc doctor' no Prompt de Comando.", vbCritical, "xlcalc"
    End If
End Sub

' Returns the error that stopped the action, if any.
Private Function Perform(ByVal action As String) As String
    Dim order As Variant, reply As Variant
    On Error GoTo failed
    Application.EnableCancelKey = xlErrorHandler
    CallPython "start", Array(action, Application), order
    Do While order(0) <> "done"
        reply = Empty
        Obey order, reply
        CallPython "proceed", Array(reply), order
    Loop
    Exit Function
failed:
    Perform = Err.Description & " (erro " & Err.Number & ")"
End Function

' Lets Python delete its temporary files.
Private Sub EndAction()
    Dim unused As Variant
    If Not PythonStarted() Then Exit Sub
    On Error Resume Next
    CallPython "stop", Array(Empty), unused
End Sub
