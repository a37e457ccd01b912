/// The report's sentences on other equipment and other hospitals, read from the tables that a run stored.
module internal EmgLab.Figures.Robustness

open System.Collections.Generic
open EmgLab

/// The rows of the stored table of this name, if the study has one.
let rowsOf (name: string) (study: Study) : string list list =
    [
        for table in study.Tables do
            if table.Name = name then
                for row: IReadOnlyList<string> in table.Rows -> List.ofSeq row
    ]

let ofStress (study: Study) : string list =
    let changes (stress: string) =
        [
            for row in rowsOf "stress" study do
                match row with
                | [ model; change; _; changed ] when change = stress -> $"{changed} %% for {Escape.markdown model}"
                | _ -> ()
        ]

    [
        for stress, words in
            [
                "low cut and 50 Hz hum", "a low cut with hum"
                "half the gain", "half the gain"
            ] do
            if not (changes stress).IsEmpty then
                $"""Answers changed by {words}: {String.concat ", " (changes stress)}."""
    ]

let ofAdaptation (study: Study) : string list =
    let scores (direction: string) (controls: string) =
        [
            for row in rowsOf "adaptation" study do
                match row with
                | experiment :: model :: size :: balanced :: _ when experiment = direction && size = controls -> model, balanced
                | _ -> ()
        ]

    let changes (direction: string) =
        let before = Map(scores direction "0")

        [
            for model, after in scores direction "5" -> $"{before[model]} to {after} for {Escape.markdown model}"
        ]

    [
        for direction, words in
            [
                "to-other-hospital", "At the other hospital"
                "from-other-hospital", "The other way round"
            ] do
            if not (changes direction).IsEmpty then
                $"""{words}, five local controls take balanced accuracy from {String.concat ", " (changes direction)}."""
    ]

/// The baseline is the table's first row.
let ofDesigns (study: Study) : string list =
    let described (row: string list) =
        $"{Escape.markdown row[0]} gets {row[1]} %% as recorded and {row[2]} %% after a low cut with hum, "
        + $"which changes {row[4]} %% of its answers"

    match rowsOf "designs" study with
    | baseline :: designs ->
        let meanUnderStress (row: string list) = float row[3]
        let best = List.maxBy meanUnderStress designs
        let pair = designs |> List.filter (fun row -> row[0].EndsWith "(wide)")

        [
            $"We compared {designs.Length} designs by balanced accuracy over recordings."
            $"The best on average: {described best}."
            $"The baseline {described baseline}."
            for row in pair do
                $"On the wide band, {described row}."
        ]
    | [] -> []
