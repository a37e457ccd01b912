/// Everything in paper/ that is built from the recorded results. No number here is typed by hand.
module internal EmgLab.Figures.Report

open System
open System.IO
open EmgLab

/// A recorded run, and the data set that it is filed under.
type Run =
    {
        DataSet: string
        Study: Study
    }

    member this.Folder: string = $"results/{this.DataSet}/{this.Study.Name}"

let private mainDataSet = "n2001"
let private ownModel = "emglab"

let load (folder: string) (order: string list) : Run list =
    let results = Path.Combine(folder, "results")

    let rank (run: Run) =
        run.DataSet <> mainDataSet,
        run.DataSet,
        defaultArg (List.tryFindIndex ((=) run.Study.Name) (order @ [ ownModel ])) 99,
        run.Study.Name

    let runs =
        [
            if Directory.Exists results then
                for dataSet in Directory.GetDirectories results do
                    for run in Directory.GetDirectories dataSet do
                        {
                            DataSet = string (Path.GetFileName dataSet)
                            Study = Study.Load run
                        }
        ]

    if runs.IsEmpty then
        raise (InputException $"{results} holds no recorded runs.")

    List.sortBy rank runs

/// A paper's headline figure or our model, with what we measured.
type private Headline =
    {
        Run: Run
        Method: string
        Answer: Summaries.Answer option
        Unseen: ExperimentResult
        Level: Level
    }

    member this.Scores: Scores = this.Unseen.Score this.Level

let private headlines (runs: Run list) =
    [
        for run in runs |> List.filter (fun run -> run.DataSet = mainDataSet) do
            for answer in Summaries.answers run.Study |> List.filter _.Claim.Headline do
                {
                    Run = run
                    Method = answer.Claim.Label
                    Answer = Some answer
                    Unseen = answer.Unseen
                    Level = answer.Claim.Level
                }

            if run.Study.Name = ownModel then
                {
                    Run = run
                    Method = "our model"
                    Answer = None
                    Unseen = run.Study.Results[0]
                    Level = Level.Window
                }
    ]

let private caveat (runs: Run list) =
    if runs |> List.exists _.Study.Simulated then
        "Simulated data"
    else
        ""

let overviewTable (runs: Run list) : Table =
    Tables.create
        "overview"
        "Accuracy in percent on EMGLAB N2001, with 95 % intervals over subjects. Majority is the score for always naming the commonest class of the unseen subjects. The figure in yoo's paper is from other, private patients."
        [
            "Study"
            "Method"
            "Task"
            "Scale"
            "The paper's"
            "Ours, as published"
            "Ours, unseen subjects"
            "Majority"
        ]
        [
            for line in headlines runs ->
                [
                    line.Run.Study.Name
                    line.Method
                    $"{line.Unseen.Experiment}, {Text.Lower line.Level}s"
                    Text.Lower line.Run.Study.Scale
                    line.Answer
                    |> Option.map (_.Claim >> Summaries.published)
                    |> Option.defaultValue ""
                    line.Answer
                    |> Option.map (_.AsPublished.Accuracy >> string)
                    |> Option.defaultValue ""
                    string line.Scores.Accuracy
                    Summaries.percent line.Scores.MajorityBaseline
                ]
        ]
    |> Summaries.stamped (caveat runs)

let private overviewChart (runs: Run list) : Exhibit =
    [
        for line in headlines runs ->
            $"{line.Run.Study.Name}: {line.Method}\n{Text.Lower line.Level}s, {Text.Lower line.Run.Study.Scale} scale",
            match line.Answer with
            | Some answer -> Charts.answerBars answer
            | None -> [ "ours, unseen subjects", line.Scores.Accuracy ]
    ]
    |> Charts.bars "overview" "Published accuracy beside ours, with 95 % intervals over subjects." (caveat runs)

let private named (run: Run) (name: string) =
    $"{run.DataSet}-{run.Study.Name}-{name}"

let private chartOf (run: Run) : Exhibit =
    Charts.comparison run.Study |> Charts.renamed (named run "accuracy")

let exhibits (runs: Run list) : Exhibit list =
    [
        if not (headlines runs).IsEmpty then
            overviewChart runs
        yield! List.map chartOf runs
    ]

let private tablesOf (run: Run) : Table list =
    let findings =
        set
            [
                "comparison"
                "mean-and-best"
                "leaks"
                "confounds"
                "controls"
                "paired-tests"
                "repeats"
            ]

    [
        if run.Study.Name <> "audit" then
            Summaries.headline run.Study
        yield! run.Study.Tables |> Seq.filter (fun table -> findings.Contains table.Name)
    ]
    |> List.map (
        Summaries.stamped run.Study.Stamp
        >> fun table -> Table(named run table.Name, table.Caption, table.Columns, table.Rows)
    )

let markdown (table: Table) : string =
    $"{Tables.markdown table}\n{Escape.markdown table.Caption}\n"

let private section (run: Run) =
    let study = run.Study

    [
        $"## {Escape.markdown study.Title} ({run.DataSet})\n"
        $"{study.Data.Recordings} recordings of {study.Data.Subjects} subjects given; {Text.Lower study.Scale} scale; seed {study.Seed}; {study.Device}. "
        + $"[Predictions]({run.Folder}), [settings]({run.Folder}/result.json).\n"
        $"![{Escape.markdown (chartOf run).Caption}](figures/{(chartOf run).Name}.svg)\n"
        yield! List.map markdown (tablesOf run)
        if study.Deviations.Count > 0 then
            "<details><summary>Assumptions, differences and reductions</summary>\n"

            for deviation in study.Deviations do
                $"- *{deviation.Kind}.* {Escape.markdown deviation.Text}"

            "\n</details>\n"
    ]

let private findings (runs: Run list) =
    let gaps =
        [
            for line in headlines runs do
                match line.Answer with
                | Some answer when answer.Claim.Split = Level.Window ->
                    100.0 * (answer.AsPublished.Accuracy.Value - line.Scores.Accuracy.Value)
                | _ -> ()
        ]

    if gaps.IsEmpty then
        ""
    else
        $"For the {gaps.Length} papers that split by window, moving to unseen subjects costs our own runs between %.1f{List.min gaps} and %.1f{List.max gaps} points.\n"

let private document (runs: Run list) : string =
    use reader =
        new StreamReader(nonNull (Reflection.Assembly.GetExecutingAssembly().GetManifestResourceStream "report.md"))

    let overview =
        if (headlines runs).IsEmpty then
            ""
        else
            $"![Overview](figures/overview.svg)\n\n{markdown (overviewTable runs)}\n{findings runs}"

    reader
        .ReadToEnd()
        .Replace("{{overview}}\n", overview)
        .Replace("{{runs}}\n", runs |> List.collect section |> String.concat "\n")

/// Each text file that is committed under paper/, by relative path. A figure stands for the data that it draws, since browsers differ in the last pixel.
let files (runs: Run list) (citations: string seq) : (string * string) list =
    [
        "report.md", document runs
        "references.bib", String.Join("\n\n", citations) + "\n"
        for exhibit in exhibits runs do
            $"figures/{exhibit.Name}.csv",
            Csv.Line [ "row"; "series"; "value"; "low"; "high" ]
            + String.concat
                ""
                [
                    for series in exhibit.Panels[0].Series do
                        for row, value in Seq.zip series.Y (nonNull series.Intervals) ->
                            Csv.Line
                                [
                                    ((nonNull exhibit.Panels[0].YNames)[int row]).Replace("\n", "; ")
                                    series.Name
                                    $"%.2f{value.Value}"
                                    $"%.2f{value.Low}"
                                    $"%.2f{value.High}"
                                ]
                ]
    ]

/// Writes the report's figures in every format, and its tables as LaTeX.
let draw (runs: Run list) (folder: string) : unit =
    for table in overviewTable runs :: List.collect tablesOf runs do
        Tables.save (Path.Combine(folder, "tables", $"{table.Name}.tex")) table

    for exhibit in exhibits runs do
        Export.saveAll (Path.Combine(folder, "figures", exhibit.Name)) (Plot.draw (Plot.widthOf exhibit) exhibit)
        |> ignore
