/// The table and chart of every paper's headline figure, for the README and the report.
module internal EmgLab.Figures.Overview

open EmgLab
open EmgLab.Figures.Runs

/// A paper's headline figure, or our own model, which has none.
type private Line =
    {
        Run: Run
        Answer: Claims.Answer option
    }

    member this.Method: string =
        this.Answer |> Option.map _.Claim.Label |> Option.defaultValue "our model"

    member this.Level: Level =
        this.Answer |> Option.map _.Claim.Level |> Option.defaultValue Level.Window

    member this.Unseen: Scores option =
        match this.Answer with
        | Some answer -> answer.Scores answer.Unseen
        | None -> Some(this.Run.Study.Results[0].Score Level.Window)

    member this.Title: string =
        if this.Run.DataSet = mainDataSet then
            this.Run.Name
        else
            $"{this.Run.Name} on {this.Run.DataSet}"

let private lines (runs: Run list) =
    let ofPapers =
        [
            for run in runs do
                for answer in Claims.answers run.Study do
                    if answer.Claim.Headline && answer.WasRun then
                        { Run = run; Answer = Some answer }
        ]

    let ofOwnModel =
        [
            for run in runs do
                if run.Study.Name = ownModel then
                    { Run = run; Answer = None }
        ]

    ofPapers @ ofOwnModel |> List.groupBy _.Run.Study.Name |> List.collect snd

let private caveat (runs: Run list) =
    if runs |> List.exists _.Study.Simulated then
        "Simulated data"
    else
        ""

let table (runs: Run list) : Table =
    let row (line: Line) =
        [
            line.Title
            $"{line.Method}; {Text.Lower line.Level}s"
            Text.Lower line.Run.Study.Scale
            match line.Answer with
            | Some answer -> yield! Claims.cells answer
            | None -> yield! [ ""; ""; line.Unseen |> Claims.orBlank (_.Accuracy >> string) ]
            line.Unseen |> Claims.orBlank (_.MajorityBaseline >> Summaries.percent)
            line.Answer |> Claims.orBlank (_.Verdict >> string)
        ]

    Tables.create
        "overview"
        $"Accuracy in percent, on EMGLAB N2001 unless stated, with 95 %% intervals over subjects. Majority is the score for always naming the commonest class of the unseen subjects. {Claims.bracketsNote}"
        [
            "Study"
            "Method; counted by"
            "Scale"
            "The paper's"
            "Ours, as published"
            "Ours, unseen subjects"
            "Majority"
            "Verdict"
        ]
        (List.map row (lines runs))
    |> Summaries.stamped (caveat runs)

/// None when no run has a headline.
let chart (runs: Run list) : Exhibit option =
    let row (line: Line) =
        let label =
            $"{line.Title}: {line.Method}\n{Text.Lower line.Level}s, {Text.Lower line.Run.Study.Scale} scale"

        match line.Answer with
        | Some answer -> $"{label}\n{answer.Verdict}", Claims.bars answer
        | None ->
            label,
            [
                for scores in Option.toList line.Unseen -> Bars.plain "ours, unseen subjects" scores.Accuracy
            ]

    match lines runs with
    | [] -> None
    | shown ->
        List.map row shown
        |> Bars.panel "Accuracy (%)"
        |> Bars.exhibit
            "overview"
            "Published accuracy beside ours, with 95 % intervals over subjects."
            (Claims.withKey (caveat runs) (List.choose _.Answer shown))
        |> Some
