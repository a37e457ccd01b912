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

/// The names on the page that an earlier run left, which are the only files that are ours to remove.
let private listedIn (page: string) =
    if File.Exists page then
        [
            for found in Regex.Matches(File.ReadAllText page, "data-file=\"((?:figures|tables)/[\\w-]+)\"") ->
                found.Groups[1].Value
        ]
    else
        []

/// An archive keeps SVG only, which is small and shows on GitHub.
let publish (study: Study) (folder: string) (archive: bool) : string =
    use _exclusive = FolderLock.Take folder
    let study = if archive then study.ForArchive() else study

    let figures, page =
        Path.Combine(folder, "figures"), Path.Combine(folder, "index.html")

    let exhibits, tables = Charts.all study, Summaries.all study
    let problem = Browser.problem ()

    for stem in listedIn page do
        for extension in [ "svg"; "pdf"; "png"; "html"; "csv"; "tex" ] do
            let old = Path.Combine(folder, $"{stem}.{extension}")

            if File.Exists old then
                File.Delete old

    problem
    |> Option.iter (fun reason ->
        Feedback.WarnOnce $"{reason} Figures are written as HTML only."
        AtomicFile.Write(Path.Combine(figures, "plotly.min.js"), Browser.plotlyScript ()))

    let figure (exhibit: Exhibit) =
        Feedback.StopIfAsked()

        let drawing, stem =
            Plot.draw (Plot.widthOf exhibit) exhibit, Path.Combine(figures, exhibit.Name)

        let element =
            if problem.IsSome then
                let live = Export.liveElement drawing

                AtomicFile.Write(
                    $"{stem}.html",
                    Export.document exhibit.Caption ("<script src=\"plotly.min.js\"></script>" + live)
                )

                live
            elif archive then
                AtomicFile.Write($"{stem}.svg", Export.svg drawing)
                $"<img alt=\"{Escape.html exhibit.Caption}\" src=\"figures/{Escape.html exhibit.Name}.svg\">"
            else
                Export.imageElement exhibit.Caption (Export.saveAll stem drawing)

        $"<figure data-file=\"figures/{Escape.html exhibit.Name}\">{element}<figcaption>{Escape.html exhibit.Caption}</figcaption></figure>"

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
