/// Published figures beside ours, each with its verdict.
module internal EmgLab.Figures.Claims

open System
open EmgLab

/// A published accuracy with our two results for it, where they were run.
type Answer =
    {
        Claim: Claim
        Verdict: ClaimVerdict
        AsPublished: ExperimentResult option
        Unseen: ExperimentResult option
    }

    member this.WasRun: bool = this.AsPublished.IsSome || this.Unseen.IsSome

    /// Whether ours and the paper's are of different people or different networks.
    member this.IsApart: bool =
        this.Claim.Obstacle = Obstacle.OtherPatients
        || this.Claim.Obstacle = Obstacle.StandIn

    member this.Scores(result: ExperimentResult option) : Scores option =
        result |> Option.map (fun found -> found.Score this.Claim.Level)

let answers (study: Study) : Answer list =
    [
        for claim in study.Published ->
            {
                Claim = claim
                Verdict = ClaimVerdict.Of(study, claim)
                AsPublished = Option.ofObj (study.AsPublished claim)
                Unseen = Option.ofObj (study.Unseen claim)
            }
    ]

let published (claim: Claim) : string =
    claim.PublishedAccuracy.ToString("0.0#", Globalization.CultureInfo.InvariantCulture)

let orBlank (show: 'T -> string) (value: 'T option) : string =
    value |> Option.map show |> Option.defaultValue ""

let private bracketsNote =
    "Square brackets mark a figure that may not be compared with its neighbours: the paper's where it is from other patients, and ours where another network stands in."

/// The paper's figure, ours as published, and ours on unseen subjects.
let private cells (answer: Answer) : objnull list =
    let markedIf (obstacle: Obstacle) (figure: objnull) =
        if answer.Claim.Obstacle = obstacle then
            box $"[{figure}]"
        else
            figure

    let ours (result: ExperimentResult option) =
        answer.Scores result
        |> Option.map (fun scores -> markedIf Obstacle.StandIn scores.Accuracy)
        |> Tables.orEmpty

    [
        markedIf Obstacle.OtherPatients (published answer.Claim)
        ours answer.AsPublished
        ours answer.Unseen
    ]

let table (study: Study) : Table =
    let all = answers study

    let caption =
        [
            $"Accuracy in percent, with {Scores.ShareIntervals}. The majority baseline and subjects right are for unseen subjects."
            if all |> List.exists _.IsApart then
                bracketsNote
        ]

    let row (answer: Answer) =
        Tables.cells
            [
                answer.Claim.Label
                answer.Claim.Level
                yield! cells answer
                answer.Scores answer.Unseen
                |> Option.map (_.MajorityBaseline >> Summaries.percentCell)
                |> Tables.orEmpty
                orBlank Summaries.subjectsRight answer.Unseen
                answer.Verdict
            ]

    Table.Of(
        "published-and-ours",
        String.concat " " caption,
        [|
            "Method"
            "Counted by"
            "The paper's"
            "Ours, as published"
            "Ours, unseen subjects"
            "Majority"
            "Subjects right"
            "Verdict"
        |],
        List.map row all
    )
    |> Summaries.stamped study.Stamp

let private ourBar (answer: Answer) (kind: string) (result: ExperimentResult option) =
    [
        for scores in Option.toList (answer.Scores result) ->
            { Bars.ofAccuracy kind scores with
                Hatched = answer.Claim.Obstacle = Obstacle.StandIn
            }
    ]

let bars (answer: Answer) : Bars.Bar list =
    [
        { Bars.plain "the paper's" (Estimate(answer.Claim.PublishedAccuracy / 100.0, nan, nan)) with
            Hatched = answer.Claim.Obstacle = Obstacle.OtherPatients
        }
        yield! ourBar answer "ours, as published" answer.AsPublished
        yield! ourBar answer "ours, unseen subjects" answer.Unseen
    ]

/// A stamp followed by the key to any hatched bars.
let withKey (stamp: string) (shown: Answer list) : string =
    let has (obstacle: Obstacle) =
        shown |> List.exists (fun answer -> answer.Claim.Obstacle = obstacle)

    [
        if stamp <> "" then
            stamp
        if has Obstacle.OtherPatients then
            "Hatched grey: from other patients"
        if has Obstacle.StandIn then
            "Hatched colour: a stand-in network"
    ]
    |> String.concat ". "

/// None when no published figure was run.
let chart (study: Study) : Exhibit option =
    match answers study |> List.filter _.WasRun with
    | [] -> None
    | shown ->
        let verdicts = shown |> List.map (_.Verdict >> string) |> List.distinct

        // A verdict that holds for every bar is said once, under the chart.
        let label (answer: Answer) =
            if verdicts.Length = 1 then
                answer.Claim.Label
            else
                $"{answer.Claim.Label}\n" + (string answer.Verdict).Replace(": ", ":\n")

        let notes =
            [
                withKey study.Stamp shown
                if verdicts.Length = 1 then
                    $"Verdict: {verdicts.Head}"
            ]

        let underReading (answer: Answer) =
            ourBar answer "ours, under the verdict's reading" (Option.ofObj answer.Verdict.MatchedBy)

        [ for answer in shown -> label answer, bars answer @ underReading answer ]
        |> Bars.panel "Accuracy (%)"
        |> Bars.exhibit
            "accuracy"
            $"The paper's accuracy beside ours, with {Scores.ShareIntervals}. Chance is the score for always naming the commonest class."
            (notes |> List.filter ((<>) "") |> String.concat ". ")
        |> Some

let private ourReading = "our reading"

/// Our result for a claim and then each other reading's, by name.
let private readingsOf (study: Study) (claim: Claim) : (string * ExperimentResult) list =
    [
        for ours in Option.toList (Option.ofObj (study.AsPublished claim)) do
            ourReading, ours
        for other in study.ReadingsOf claim do
            other.Experiment, other
    ]

/// A row for each reading and a column for each published figure. Dark cells match that figure.
let readingsChart (study: Study) : Exhibit option =
    let names = [| ourReading; yield! study.Readings |]
    let claims = Array.ofSeq study.Published
    let results = [| for claim in claims -> Map(readingsOf study claim) |]
    let at (row: int) (column: int) = results[column].TryFind names[row]

    let shade (row: int) (column: int) =
        match at row column with
        | None -> 0.0
        | Some result when ClaimVerdict.Matches(result, claims[column]) -> 0.9
        | Some _ -> 0.12

    let text (row: int) (column: int) =
        at row column
        |> orBlank (fun result -> $"%.1f{ClaimVerdict.Percent(result, claims[column].Level)}")

    if study.Readings.Count = 0 then
        None
    else
        let headings =
            [| for claim in claims -> $"{claim.Label}\npaper's: {published claim}" |]

        let shades = Array.init names.Length (shade >> Array.init claims.Length)

        let rowName (name: string) =
            let isInvalid =
                study.Results
                |> Seq.exists (fun r -> r.Experiment = name && not (study.IsValidTest r))

            if isInvalid then $"{name} (no valid test)" else name

        let panel =
            Panels.Grid(Array.map rowName names, headings, shades, Func<_, _, _> text)

        let caption =
            $"Window accuracy in percent under other readings of the paper. Dark cells come within {ClaimVerdict.MarginPoints} points of its figure. They were compared by their test scores, and are not results."

        Some(Exhibit("readings", caption, [| panel |], Wide = true, Aspect = 0.027 * float names.Length, Stamp = study.Stamp))

/// The table that answers a study's question.
let headline (study: Study) : Table =
    if answers study |> List.exists _.WasRun then
        table study
    else
        Summaries.accuracies study.MainResults |> Summaries.stamped study.Stamp
