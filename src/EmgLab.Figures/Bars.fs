/// Groups of horizontal bars in percent, with their values beside them.
module internal EmgLab.Figures.Bars

open EmgLab

type Bar =
    {
        Kind: string
        Estimate: Estimate
        Hatched: bool
    }

let plain (kind: string) (estimate: Estimate) : Bar =
    {
        Kind = kind
        Estimate = estimate
        Hatched = false
    }

let private inPercent (share: Estimate) =
    Estimate(100.0 * share.Value, 100.0 * share.Low, 100.0 * share.High)

/// A group of bars for each labelled row.
let panel (quantity: string) (rows: (string * Bar list) list) : Panel =
    let kinds = rows |> List.collect (snd >> List.map _.Kind) |> List.distinct

    let barsOf (kind: string) =
        [
            for row, (_, own) in List.indexed rows do
                for bar in own |> List.filter (fun bar -> bar.Kind = kind) do
                    float row, bar
        ]

    let seriesOf (kind: string) =
        let places, bars = List.unzip (barsOf kind)
        let estimates = [| for bar in bars -> inPercent bar.Estimate |]

        Series(
            kind,
            Mark.HorizontalBars,
            Array.map (fun (estimate: Estimate) -> estimate.Value) estimates,
            Array.ofList places,
            Intervals = estimates,
            Hatched = [| for bar in bars -> bar.Hatched |]
        )

    // Plotly shares three quarters of a row among its bars.
    let labels =
        [|
            for index, kind in List.indexed kinds do
                for row, bar in barsOf kind do
                    let offset = 0.75 * ((float index + 0.5) / float kinds.Length - 0.5)
                    Label(104.5, row + offset, Summaries.percent bar.Estimate.Value)
        |]

    Panel(
        "",
        quantity,
        "",
        [| for kind in kinds -> seriesOf kind |],
        YNames = [| for label, _ in rows -> label |],
        XRange = [| 0.0; 108.0 |],
        Labels = labels
    )

/// A figure of one such panel, as tall as its bars need.
let exhibit (name: string) (caption: string) (stamp: string) (bars: Panel) : Exhibit =
    let rows = (nonNull bars.YNames).Count
    let height = float rows * (8.0 + 13.0 * float bars.Series.Count)
    Exhibit(name, caption, [| bars |], Wide = true, Aspect = height / 632.0, Stamp = stamp)
