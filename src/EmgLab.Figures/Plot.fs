/// Turns an exhibit into a Plotly.NET chart in the journal theme.
module internal EmgLab.Figures.Plot

open System
open DynamicObj
open Plotly.NET
open EmgLab
open EmgLab.Figures.Traces

type Drawing =
    {
        Chart: GenericChart
        Width: float
        Height: float
    }

let private axis
    (label: string | null)
    (names: Collections.Generic.IReadOnlyList<string> | null)
    (range: Collections.Generic.IReadOnlyList<float> | null)
    (downwards: bool)
    : Properties =
    [
        "visible" => not (isNull label)
        "title"
        => group
            [
                "text" => text (string label)
                "standoff" => 4
                "font" => group [ "size" => Theme.fontSize ]
            ]
        "showline" => true
        "linecolor" => Theme.ink
        "ticks" => "outside"
        "ticklen" => 3
        "zeroline" => false
        "showgrid" => false
        "exponentformat" => "SI"
        match range with
        | null -> ()
        | range -> "range" => Seq.toArray range
        match names with
        | null -> ()
        | names ->
            let ends = [| -0.5; float names.Count - 0.5 |]
            "tickvals" => Array.init names.Count id
            "ticktext" => [| for name in names -> text name |]
            "range" => (if downwards then Array.rev ends else ends)
    ]

let private note (words: string) (place: Properties) =
    group ([ "text" => text words; "showarrow" => false ] @ place)

let private notes (index: int) (area: Area) (panel: Panel) =
    [
        if panel.Title <> "" then
            note
                panel.Title
                [
                    "xref" => "paper"
                    "yref" => "paper"
                    "x" => (area.Left + area.Right) / 2.0
                    "y" => area.Top
                    "xanchor" => "center"
                    "yanchor" => "bottom"
                ]
        for label in panel.Labels do
            note
                label.Text
                [
                    "xref" => $"x{suffix index}"
                    "yref" => $"y{suffix index}"
                    "x" => label.X
                    "y" => label.Y
                    "font" => group [ "color" => (if label.Light then "white" else Theme.ink) ]
                    if label.Boxed then
                        yield! [ "bgcolor" => "#f2f6fa"; "bordercolor" => Theme.grey; "borderpad" => 3 ]
                ]
    ]

let private leftMargin (panel: Panel) =
    match panel.YLabel, panel.YNames with
    | null, _ -> 4.0
    | _, null -> 48.0
    | label, names -> min 300.0 (longest names) + (if label = "" then 18.0 else 30.0)

/// Names along the x axis stand upright when they would otherwise collide.
let private crowded (room: float) (panel: Panel) =
    match panel.XNames with
    | null -> None
    | names ->
        if longest names * float names.Count > room then
            Some(min 120.0 (longest names))
        else
            None

/// Breaks a stamp between words into lines that fit the figure.
let private stampLines (width: float) (stamp: string) : string list =
    let fits (line: string) =
        float line.Length * Theme.stampCharacterWidth <= width

    let add (lines: string list) (word: string) =
        match lines with
        | last :: earlier when fits $"{last} {word}" -> $"{last} {word}" :: earlier
        | _ -> word :: lines

    stamp.Split(' ', StringSplitOptions.RemoveEmptyEntries)
    |> Array.fold add []
    |> List.rev

let widthOf (exhibit: Exhibit) : Width =
    if exhibit.Wide || min exhibit.Columns exhibit.Panels.Count > 1 then
        Width.DoubleColumn
    else
        Width.SingleColumn

let draw (size: Width) (exhibit: Exhibit) : Drawing =
    let panels = List.ofSeq exhibit.Panels

    let most (measure: Panel -> float) =
        panels |> List.map measure |> List.fold max 0.0

    let names =
        [
            for panel in panels do
                for series in panel.Series do
                    if series.Name <> "" then
                        series.Name
        ]
        |> List.distinct

    let hasLegend =
        panels
        |> List.exists (fun panel -> panel.Series |> Seq.filter (fun s -> s.Name <> "") |> Seq.length > 1)

    let width = Theme.pixels size
    let columns = max 1 (min exhibit.Columns panels.Length)

    let barRoom =
        most (fun panel ->
            match panel.Heatmap with
            | null -> 0.0
            | map -> if isNull map.ColourLabel then 0.0 else 56.0)

    let cellWidth = (width - barRoom) / float columns
    let left = most leftMargin
    let plotWidth = max 20.0 (cellWidth - left - 12.0)

    let above =
        most (fun panel ->
            if panel.Title = "" then
                6.0
            else
                8.0 + 13.0 * float (panel.Title.Split('\n').Length))

    let below =
        most (fun panel ->
            if isNull panel.XLabel then
                4.0
            else
                36.0 + defaultArg (crowded plotWidth panel) 0.0)

    let plotHeight =
        exhibit.Aspect
        * (if columns = 1 && exhibit.Wide then
               width - 60.0
           else
               plotWidth)

    let cellHeight = above + plotHeight + below

    let legendRoom =
        if hasLegend then
            4.0
            + 19.0
              * ceil (float names.Length / max 1.0 (floor (width / (longest names + 46.0))))
        else
            0.0

    let stamp = stampLines width exhibit.Stamp

    let height =
        ceil (
            legendRoom
            + cellHeight * ceil (float panels.Length / float columns)
            + (if stamp.IsEmpty then
                   0.0
               else
                   2.0 + 12.0 * float stamp.Length)
        )

    let areas =
        panels
        |> List.mapi (fun index _ ->
            let x = float (index % columns) * cellWidth + left
            let y = legendRoom + float (index / columns) * cellHeight + above

            {
                Left = x / width
                Right = min 1.0 ((x + plotWidth) / width)
                Top = 1.0 - y / height
                Bottom = 1.0 - (y + plotHeight) / height
            })

    let placed = List.zip panels areas |> List.indexed
    let listed = Collections.Generic.HashSet<string>([ "" ])

    let traces =
        [
            for index, (panel, area) in placed do
                match panel.Heatmap with
                | null -> ()
                | map -> heatmapTrace index area (index = panels.Length - 1) map

                for series in panel.Series do
                    seriesTrace names (listed.Add series.Name) exhibit.DrawsRecordings index series
        ]

    let layout =
        fill
            (Layout())
            [
                "width" => width
                "height" => height
                "margin"
                => group [ "l" => 0; "r" => 0; "t" => 0; "b" => 0; "autoexpand" => false ]
                "font"
                => group [ "family" => Theme.font; "size" => Theme.fontSize; "color" => Theme.ink ]
                "paper_bgcolor" => "white"
                "plot_bgcolor" => "white"
                "bargap" => 0.25
                "showlegend" => hasLegend
                "legend"
                => group
                    [
                        "orientation" => "h"
                        "x" => 0.5
                        "xanchor" => "center"
                        "y" => 1
                        "yanchor" => "top"
                        "bgcolor" => "rgba(0,0,0,0)"
                    ]
                "annotations"
                => [|
                    for index, (panel, area) in placed do
                        yield! notes index area panel
                    if exhibit.Stamp <> "" then
                        note
                            (String.concat "\n" stamp)
                            [
                                "align" => "right"
                                "xref" => "paper"
                                "yref" => "paper"
                                "x" => 1
                                "y" => 0
                                "xanchor" => "right"
                                "yanchor" => "bottom"
                                "font" => group [ "size" => 9; "color" => "#555555" ]
                            ]
                |]
                for index, (panel, area) in placed do
                    $"xaxis{suffix index}"
                    => group
                        [
                            "domain" => [| area.Left; area.Right |]
                            "anchor" => $"y{suffix index}"
                            "tickangle" => (if (crowded plotWidth panel).IsSome then -90 else 0)
                            yield! axis panel.XLabel panel.XNames panel.XRange false
                        ]

                    $"yaxis{suffix index}"
                    => group
                        [
                            "domain" => [| area.Bottom; area.Top |]
                            "anchor" => $"x{suffix index}"
                            yield! axis panel.YLabel panel.YNames panel.YRange true
                        ]
            ]

    {
        Chart = GenericChart.ofTraceObjects false traces |> GenericChart.setLayout layout
        Width = width
        Height = height
    }
