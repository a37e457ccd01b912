/// One headless Chromium and one page for the whole process: starting them costs far more than drawing.
module internal EmgLab.Figures.Browser

open System
open System.IO
open System.Threading.Tasks
open PuppeteerSharp
open EmgLab

let advice =
    "Install Chromium (on Debian: sudo apt-get install chromium fonts-liberation), or name a browser in EMGLAB_BROWSER."

let private resource (assembly: Reflection.Assembly) (matches: string -> bool) =
    let name = assembly.GetManifestResourceNames() |> Array.find matches
    use reader = new StreamReader(nonNull (assembly.GetManifestResourceStream name))
    reader.ReadToEnd()

/// The copy that Plotly.NET carries, so that nothing comes from a network.
let plotlyScript () : string =
    resource typeof<Plotly.NET.GenericChart>.Assembly (fun name -> name.Contains "plotly-" && name.EndsWith ".min.js")

let find () : string option =
    match Installation.Variable "EMGLAB_BROWSER" with
    | null -> Option.ofObj (Installation.FindProgram("chromium", "chromium-browser", "google-chrome", "chrome", "msedge"))
    | path -> Some path |> Option.filter File.Exists

let private wait (work: unit -> Task<'T>) : 'T =
    Task.Run<'T>(Func<Task<'T> | null>(fun () -> work ())).GetAwaiter().GetResult()

let private launch (path: string) : IPage =
    let flags =
        [|
            "--disable-gpu"
            "--disable-quic"
            "--no-first-run"
            "--disable-background-networking"
            "--disable-component-update"
            "--disable-sync"
            "--host-resolver-rules=\"MAP * ~NOTFOUND\""
            // Chromium refuses to start its sandbox as root.
            if
                Environment.IsPrivilegedProcess
                || Installation.Variable "EMGLAB_BROWSER_SANDBOX" = "off"
            then
                "--no-sandbox"
        |]

    // Over a pipe, the browser opens no port and ends with this process even when that is killed.
    let browser =
        wait (fun () -> Puppeteer.LaunchAsync(LaunchOptions(ExecutablePath = path, Args = flags, Pipe = true, Timeout = 120_000)))

    AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> browser.CloseAsync().Wait(TimeSpan.FromSeconds 5.0) |> ignore)
    let page = wait browser.NewPageAsync

    for script in
        [
            plotlyScript ()
            resource (Reflection.Assembly.GetExecutingAssembly()) ((=) "render.js")
        ] do
        wait (fun () -> page.EvaluateExpressionAsync<int>(script + "\n;0")) |> ignore

    page

let private page: Lazy<Result<IPage, string>> =
    lazy
        (match find () with
         | None -> Error $"No browser was found. {advice}"
         | Some path ->
             try
                 Ok(launch path)
             with error ->
                 Error $"The browser {path} did not start ({error.Message.Split('\n')[0]}). {advice}")

/// Why figures cannot be exported, if they cannot.
let problem () : string option =
    match page.Value with
    | Ok _ -> None
    | Error reason -> Some reason

let private using (work: IPage -> 'T) : 'T =
    match page.Value with
    | Ok ready -> lock ready (fun () -> work ready)
    | Error reason -> raise (InputException $"{reason} Saving as .html needs none.")

let svg (json: string) (width: float) (height: float) : string =
    using (fun page -> wait (fun () -> page.EvaluateFunctionAsync<string>("(...a) => toSvg(...a)", json, width, height)))

let png (svg: string) (scale: float) : byte[] =
    using (fun page -> wait (fun () -> page.EvaluateFunctionAsync<string>("(...a) => toPng(...a)", svg, scale)))
    |> Convert.FromBase64String

let pdf (svg: string) (width: float) (height: float) : byte[] =
    using (fun page ->
        wait (fun () -> page.EvaluateFunctionAsync<int>("(...a) => (show(...a), 0)", svg, width, height))
        |> ignore

        wait (fun () -> page.PdfDataAsync(PdfOptions(PreferCSSPageSize = true, PrintBackground = true, Tagged = false))))
