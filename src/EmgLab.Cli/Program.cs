using EmgLab.Cli;

return Shell.Run(
    args,
    new Command(
        "emglab",
        "EmgLab: needle-EMG diagnosis research, as published and on unseen subjects. Not a medical device."
    )
    {
        StudyCommands.Reproduce(StudyCommands.RunHere),
        StudyCommands.Evaluate(StudyCommands.RunHere),
        StudyCommands.Audit(StudyCommands.RunHere),
        SlurmCommand.Create(),
        ReportCommand.Create(),
        ModelCommands.Train(),
        ModelCommands.Predict(),
        DataCommands.Inspect(),
        DataCommands.Data(),
        SetupCommands.Notebooks(),
        SetupCommands.Doctor(),
        SetupCommands.InCheckoutOnly("test", "Run the tests."),
        SetupCommands.InCheckoutOnly("bench", "Measure speed beside SciPy, Weka and plain TorchSharp."),
    }
);
