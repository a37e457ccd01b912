/// Series and heat maps as Plotly traces.
module internal EmgLab.Figures.Traces

open System
open DynamicObj
open Plotly.NET
open EmgLab

type Properties = (string * obj) list

/// A panel's plotting area, as shares of the figure.
type Area =
    {
        Left: float
        Right: float
        Bottom: float
        Top: float
    }

let inline (=>) (name: string) (value: 'T) : string * obj = name, nonNull (box value)

let fill<'T when 'T :> DynamicObj> (target: 'T) (properties: Properties) : 'T =
    for name, value in properties do
        target.SetProperty(name, value)

    target

let group (properties: Properties) = fill (DynamicObj()) properties

let text (plain: string) =
    (Escape.html plain).Replace("\n", "<br>")

let suffix (index: int) =
    if index = 0 then "" else string (index + 1)

let longest (names: string seq) =
    Theme.characterWidth
    * float (
        names
        |> Seq.collect _.Split('\n')
        |> Seq.fold (fun most line -> max most line.Length) 0
    )

let private onAxes (index: int) =
    [ "xaxis" => $"x{suffix index}"; "yaxis" => $"y{suffix index}" ]

let private errorBars (series: EmgLab.Series) : Properties =
    match series.Intervals with
    | null -> []
    | intervals ->
        [
            (if series.Mark = Mark.HorizontalBars then
                 "error_x"
             else
                 "error_y")
            => group
                [
                    "array" => [| for i in intervals -> max 0.0 (i.High - i.Value) |]
                    "arrayminus" => [| for i in intervals -> max 0.0 (i.Value - i.Low) |]
                    "color" => Theme.ink
                    "thickness" => 0.8
                    "width" => 1.5
                ]
        ]

let private hatching (series: EmgLab.Series) : Properties =
    match series.Hatched with
    | null -> []
    | hatched ->
        let shapes = [| for isHatched in hatched -> if isHatched then "/" else "" |]
        [ "pattern" => group [ "shape" => shapes; "size" => 5; "solidity" => 0.45 ] ]

let seriesTrace (names: string list) (inLegend: bool) (thin: bool) (index: int) (series: EmgLab.Series) : Trace =
    let colour, symbol = Theme.styleOf names series.Name

    let line (colour: string) (dash: string) =
        Trace2D.initScatter id,
        [
            "mode" => (if series.X.Count = 1 then "markers" else "lines")
            "line"
            => group
                [
                    "color" => colour
                    "dash" => dash
                    "width" => (if thin || series.Mark = Mark.Guide then 0.7 else 1.4)
                ]
        ]

    let points (size: float) (opacity: float) =
        Trace2D.initScatter id,
        [
            "mode" => "markers"
            "marker"
            => group [ "color" => colour; "symbol" => symbol; "size" => size; "opacity" => opacity ]
        ]

    let bars (orientation: string) =
        Trace2D.initBar id,
        [
            "orientation" => orientation
            "marker" => group [ "color" => Theme.fillOf colour; yield! hatching series ]
        ]

    let trace, look =
        match series.Mark with
        | Mark.Line -> line colour "solid"
        | Mark.DashedLine -> line colour "4px,2px"
        | Mark.Guide -> line Theme.grey "solid"
        | Mark.Points -> points 6.0 0.9
        | Mark.Dots -> points 3.0 0.65
        | Mark.Bars -> bars "v"
        | _ -> bars "h"

    fill
        trace
        [
            "x" => Seq.toArray series.X
            "y" => Seq.toArray series.Y
            "name" => text series.Name
            "showlegend" => inLegend
            yield! look @ errorBars series @ onAxes index
        ]

let heatmapTrace (index: int) (area: Area) (withBar: bool) (map: Heatmap) : Trace =
    let scale =
        match map.ColourLabel with
        | null ->
            [
                "colorscale" => [| [| box 0; box "#ffffff" |]; [| box 1; box "#08519c" |] |]
                "zmin" => 0
                "zmax" => 1
                "showscale" => false
                // Without gaps a cell is one pixel of an image, which some SVG viewers blur into the next.
                "xgap" => 1
                "ygap" => 1
            ]
        | label ->
            [
                "colorscale" => "Viridis"
                "showscale" => withBar
                "colorbar"
                => group
                    [
                        "title" => group [ "text" => text label; "side" => "right" ]
                        "thickness" => 8
                        "x" => area.Right
                        "xpad" => 6
                        "ypad" => 0
                        "y" => (area.Top + area.Bottom) / 2.0
                        "len" => area.Top - area.Bottom
                    ]
                match map.Range with
                | null -> ()
                | range -> yield! [ "zmin" => range[0]; "zmax" => range[1] ]
            ]

    fill
        (Trace2D.initHeatmap id)
        [
            "x" => Seq.toArray map.X
            "y" => Seq.toArray map.Y
            "z" => [| for row in map.Values -> Seq.toArray row |]
            yield! scale @ onAxes index
        ]
