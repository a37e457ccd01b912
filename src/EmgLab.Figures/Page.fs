/// Writes a study's figures and tables, and one offline page with both.
module internal EmgLab.Figures.Page

open System.IO
open System.Text.RegularExpressions
open EmgLab

let private style =
    """<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
figure, .table { margin: 2rem 0 } .table { overflow-x: auto } figcaption, caption { color: #555; font-size: 14px }
table { border-collapse: collapse; font-size: 13px } th, td { padding: 3px 9px; border-bottom: 1px solid #ddd }
td[style*=right] { white-space: nowrap } .stamp { background: #fff3d6; padding: .5rem 1rem; font-weight: 600 }
</style>"""

let saveTables (folder: string) (tables: Table list) : unit =
    for table in tables do
        for extension in [ "csv"; "tex" ] do
            Tables.save (Path.Combine(folder, $"{table.Name}.{extension}")) table

let tablesOf (study: Study) : Table list =
    let results = study.MainResults

    [
        if Claims.answers study |> List.exists _.WasRun then
            Claims.table study
        Summaries.accuracies results
        if (Summaries.faults results).Rows.Count > 0 then
            Summaries.faults results
        yield! study.Tables
        Summaries.metrics results
        yield! Summaries.leading results |> List.map Summaries.subjects
        Summaries.timings results
        if study.Deviations.Count > 0 then
            Summaries.deviations study.Deviations
    ]
    |> List.map (Summaries.stamped study.Stamp)

/// What the page of an earlier run lists: each file's stem, and for a figure the digest of what was drawn.
/// These are the only files that are ours to remove.
let private listedIn (page: string) : Map<string, string> =
    let pattern =
        "data-file=\"((?:figures|tables)/[\\w-]+)\"(?: data-drawn=\"(\\w+)\")?"

    let text = if File.Exists page then File.ReadAllText page else ""

    Map
        [
            for found in Regex.Matches(text, pattern) -> found.Groups[1].Value, found.Groups[2].Value
        ]

let private stemOf (exhibit: Exhibit) = $"figures/{exhibit.Name}"

/// Changes with the figure's data, with the code that draws it, and with its files. None when one of them is missing.
let private digestOf (folder: string) (archive: bool) (exhibit: Exhibit) : string option =
    let formats = if archive then [ "svg" ] else [ "svg"; "pdf"; "png" ]

    let files =
        [ for format in formats -> Path.Combine(folder, $"{stemOf exhibit}.{format}") ]

    let code = string typeof<Width>.Module.ModuleVersionId

    if List.forall File.Exists files then
        Some(Digest.OfParts(code :: Json.Write exhibit :: List.map Digest.OfFile files))
    else
        None

let private remove (folder: string) (stem: string) =
    for extension in [ "svg"; "pdf"; "png"; "html"; "csv"; "tex" ] do
        let old = Path.Combine(folder, $"{stem}.{extension}")

        if File.Exists old then
            File.Delete old

/// Without a browser, a figure is a page of its own that the reader's browser draws.
let private writeLive (folder: string) (exhibit: Exhibit) : string =
    let live = Export.liveElement (Plot.draw (Plot.widthOf exhibit) exhibit)

    let page =
        Export.document exhibit.Caption ("<script src=\"plotly.min.js\"></script>" + live)

    AtomicFile.Write(Path.Combine(folder, $"{stemOf exhibit}.html"), page)
    live

/// An archive keeps SVG only, which is small and shows on GitHub.
let private writePictures (folder: string) (archive: bool) (exhibit: Exhibit) : unit =
    let stem = Path.Combine(folder, stemOf exhibit)
    let drawing = Plot.draw (Plot.widthOf exhibit) exhibit

    if archive then
        AtomicFile.Write($"{stem}.svg", Export.svg drawing)
    else
        Export.saveAll stem drawing |> ignore

let private pictureElement (folder: string) (archive: bool) (exhibit: Exhibit) : string =
    let file = $"{stemOf exhibit}.svg"

    if archive then
        $"<img alt=\"{Escape.html exhibit.Caption}\" src=\"{Escape.html file}\">"
    else
        Export.imageElement exhibit.Caption (File.ReadAllText(Path.Combine(folder, file)))

/// Draws only the figures that have changed, and starts no browser when none has.
let publish (study: Study) (folder: string) (archive: bool) : string =
    use _exclusive = FolderLock.Take folder
    let study = if archive then study.ForArchive() else study
    let page = Path.Combine(folder, "index.html")
    let exhibits, tables = Charts.all study, tablesOf study
    let listed = listedIn page

    let isUnchanged (exhibit: Exhibit) =
        digestOf folder archive exhibit
        |> Option.exists (fun digest -> listed.TryFind(stemOf exhibit) = Some digest)

    let unchanged = exhibits |> List.filter isUnchanged |> List.map stemOf |> set

    let problem =
        if unchanged.Count = exhibits.Length then
            None
        else
            Browser.problem ()

    for stem in listed.Keys |> Seq.filter (unchanged.Contains >> not) do
        remove folder stem

    problem
    |> Option.iter (fun reason ->
        Feedback.WarnOnce $"{reason} Figures are written as HTML only."
        AtomicFile.Write(Path.Combine(folder, "figures", "plotly.min.js"), Browser.plotlyScript ()))

    let figure (exhibit: Exhibit) =
        Feedback.StopIfAsked()

        let element =
            if unchanged.Contains(stemOf exhibit) then
                pictureElement folder archive exhibit
            elif problem.IsSome then
                writeLive folder exhibit
            else
                writePictures folder archive exhibit
                pictureElement folder archive exhibit

        let drawn = defaultArg (digestOf folder archive exhibit) ""
        let caption = $"<figcaption>{Escape.html exhibit.Caption}</figcaption>"
        $"<figure data-file=\"{Escape.html (stemOf exhibit)}\" data-drawn=\"{drawn}\">{element}{caption}</figure>"

    let table (one: Table) =
        $"<div class=\"table\" data-file=\"tables/{Escape.html one.Name}\">{Tables.html one}</div>"

    saveTables (Path.Combine(folder, "tables")) tables

    let body =
        [
            style
            if problem.IsSome then
                Export.plotlyElement ()
            $"<h1>{Escape.html study.Title}</h1>"
            if study.Stamp <> "" then
                $"<p class=\"stamp\">{Escape.html study.Stamp}.</p>"
            $"<p>{study.Data.Recordings} recordings of {study.Data.Subjects} subjects given; seed {study.Seed}; {Escape.html study.Device}. Research software, not a medical device.</p>"
            table tables.Head
            yield! List.map figure exhibits
            yield! List.map table tables.Tail
        ]

    AtomicFile.Write(page, Export.document study.Title (String.concat "\n" body))
    page
