Option Explicit
Option Private Module

' What Python can ask of Excel. It decides; each order here is a few calls to the object model.

Private book As Workbook      ' the one that was active when the button was pressed
Private carrier As Workbook   ' a temporary file with the sheets to bring in
Private alertsWere As Boolean
Private suspended As Boolean
Private screenWas As Boolean
Private eventsWere As Boolean
Private objectsWere As Boolean
Private calculationWas As Long

Public Sub PrepareExcel()
    alertsWere = True
    On Error Resume Next   ' in Protected View these can fail, and the action then asks to enable editing
    Set book = ActiveWorkbook
    alertsWere = Application.DisplayAlerts
    ' Also keeps Excel from complaining that another application is slow to answer.
    Application.DisplayAlerts = False
    Application.StatusBar = "xlcalc: trabalhando..."
End Sub

Public Sub RestoreExcel()
    On Error Resume Next
    Application.EnableCancelKey = xlDisabled
    CloseCarrier
    Set book = Nothing
    Application.DisplayAlerts = alertsWere
    Application.StatusBar = False
    Application.EnableCancelKey = xlInterrupt
End Sub

Public Sub Obey(ByVal order As Variant, ByRef reply As Variant)
    Select Case order(0)
        Case "say": MsgBox order(1), order(2), "xlcalc"
        Case "ask": reply = (MsgBox(order(1), vbYesNo + vbQuestion, "xlcalc") = vbYes)
        Case "save as": reply = Application.GetSaveAsFilename(order(1), order(2))
        Case "describe": reply = DescribeBook()
        Case "protected": reply = book.Worksheets(order(1)).ProtectContents
        Case "selection": reply = DescribeSelection()
        Case "recalculate": reply = RecalculateActiveCell()
        Case "go to": reply = JumpTo(order(1), order(2))
        Case "save copy": SaveCopy order(1)
        Case "name": DefineName order(1), order(2), order(3), order(4)
        Case "show": Set book = Workbooks.Add(order(1))
        Case "enter": reply = EnterFormula(order(1), order(2))
        Case "open": OpenCarrier order(1)
        Case "sheets": reply = SheetNames()
        Case "duplicate": book.Worksheets(order(1)).Copy After:=book.Worksheets(order(1))
        Case "rename": book.Sheets(order(1)).Name = order(2)
        Case "add": carrier.Worksheets(order(1)).Copy After:=book.Sheets(order(2))
        Case "refill": Refill carrier.Worksheets(order(1)), book.Worksheets(order(1))
        Case "relink": Relink book.Worksheets(order(1))
        Case "delete": book.Worksheets(order(1)).Delete
        Case "close": CloseCarrier
        Case Else: Err.Raise 1000, Description:="O suplemento é de outra versão: execute 'xlcalc addin install'."
    End Select
End Sub

Private Function DescribeBook() As Variant
    If book Is Nothing Then Exit Function
    DescribeBook = Array(book.Name, book.Path, book.FileFormat, book.Excel8CompatibilityMode, _
        book.ProtectStructure, book.MultiUserEditing)
End Function

Private Function SheetNames() As Variant
    Dim found() As Variant, i As Long
    ReDim found(1 To book.Sheets.Count)
    For i = 1 To book.Sheets.Count
        found(i) = book.Sheets(i).Name
    Next i
    SheetNames = found
End Function

' One cell stands for the table around it, and whole columns for their used part.
Private Function DescribeSelection() As Variant
    Dim chosen As Range
    If TypeName(Selection) <> "Range" Then Exit Function
    Set chosen = Selection
    If chosen.CountLarge = 1 Then Set chosen = chosen.CurrentRegion
    Set chosen = Application.Intersect(chosen, chosen.Worksheet.UsedRange)
    If chosen Is Nothing Then Exit Function
    DescribeSelection = Array(chosen.Worksheet.Name, chosen.Address, Selection.Areas.Count, _
        chosen.Rows.Count, chosen.Columns.Count)
End Function

Private Function RecalculateActiveCell() As Variant
    Dim cell As Object, origin As Object   ' late bound: Excel 2016 has no SpillParent
    If TypeName(Selection) <> "Range" Then Exit Function
    Set cell = ActiveCell
    Set origin = cell
    If cell.HasArray Then Set origin = cell.CurrentArray
    On Error Resume Next
    If cell.HasSpill Then Set origin = cell.SpillParent
    On Error GoTo 0
    origin.Calculate
    RecalculateActiveCell = Array(cell.Address(False, False), origin.Cells(1, 1).Formula, cell.Value2)
End Function

' False if the sheet is hidden or its cells cannot be selected.
Private Function JumpTo(ByVal sheetName As String, ByVal address As String) As Boolean
    On Error GoTo failed
    Application.Goto book.Worksheets(sheetName).Range(address)
    JumpTo = True
failed:
End Function

' In manual calculation the copy would hold old values.
Private Sub SaveCopy(ByVal path As String)
    Application.Calculate
    book.SaveCopyAs path
End Sub

Private Sub DefineName(ByVal sheetName As String, ByVal label As String, ByVal formula As String, ByVal shown As Boolean)
    If sheetName = "" Then
        book.Names.Add Name:=label, RefersTo:=formula, Visible:=shown
    Else
        book.Worksheets(sheetName).Names.Add Name:=label, RefersTo:=formula, Visible:=shown
    End If
End Sub

Private Function EnterFormula(ByVal address As String, ByVal formula As String) As Variant
    With book.Worksheets(1).Range(address)
        .Formula = formula
        .Calculate
        EnterFormula = .Value2
    End With
End Function

Private Sub OpenCarrier(ByVal path As String)
    screenWas = Application.ScreenUpdating
    eventsWere = Application.EnableEvents
    objectsWere = Application.CopyObjectsWithCells
    calculationWas = Application.Calculation
    suspended = True
    Application.EnableCancelKey = xlDisabled   ' Esc would leave old and new Quadros side by side
    Application.ScreenUpdating = False
    Application.EnableEvents = False
    Application.CopyObjectsWithCells = True
    Application.Calculation = xlCalculationManual
    Set carrier = Workbooks.Open(Filename:=path, UpdateLinks:=0, ReadOnly:=True, AddToMru:=False)
End Sub

' Each step is tried whatever became of the one before.
Private Sub CloseCarrier()
    If Not suspended Then Exit Sub
    suspended = False
    On Error Resume Next
    carrier.Close SaveChanges:=False
    Set carrier = Nothing
    book.Activate
    Application.Calculation = calculationWas
    Application.CopyObjectsWithCells = objectsWere
    Application.EnableEvents = eventsWere
    Application.ScreenUpdating = screenWas
End Sub

' The sheet and its cells stay, so every formula that points at them stays alive.
Private Sub Refill(ByVal fresh As Worksheet, ByVal live As Worksheet)
    Dim i As Long
    If live.AutoFilterMode Then live.AutoFilterMode = False
    live.Cells.Clear
    For i = live.Shapes.Count To 1 Step -1
        live.Shapes(i).Delete
    Next i
    fresh.Cells.Copy Destination:=live.Range("A1")
    If live.ChartObjects.Count <> fresh.ChartObjects.Count Then
        Err.Raise 1000, Description:="O Excel não copiou os gráficos de '" & live.Name & "'. Exclua essa planilha e gere de novo."
    End If
    CopyPageSetup fresh.PageSetup, live.PageSetup
End Sub

' These fail on a computer with no printer, and each change is slow.
Private Sub CopyPageSetup(ByVal fresh As PageSetup, ByVal live As PageSetup)
    On Error Resume Next
    If live.PrintArea <> fresh.PrintArea Then live.PrintArea = fresh.PrintArea
    If live.PrintTitleRows <> fresh.PrintTitleRows Then live.PrintTitleRows = fresh.PrintTitleRows
    If live.Orientation <> fresh.Orientation Then live.Orientation = fresh.Orientation
End Sub

' A copied chart still reads the carrier, whose sheets have the same names as ours.
Private Sub Relink(ByVal live As Worksheet)
    Dim i As Long, j As Long, curve As Object, prefix As String
    prefix = "[" & carrier.Name & "]"
    For i = 1 To live.ChartObjects.Count
        For j = 1 To live.ChartObjects(i).Chart.SeriesCollection.Count
            Set curve = live.ChartObjects(i).Chart.SeriesCollection(j)
            If InStr(curve.Formula, prefix) > 0 Then curve.Formula = Replace(curve.Formula, prefix, "")
        Next j
    Next i
End Sub
