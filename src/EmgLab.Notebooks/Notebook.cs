using EmgLab.Networks;

namespace EmgLab.Notebooks;

/// <summary>Sets a .NET Interactive kernel up for EmgLab, and holds the settings that the notebooks share.</summary>
public static class Notebook
{
    /// <summary>From <c>EMGLAB_SCALE</c>; quick by default.</summary>
    public static Scale Scale => Choice("EMGLAB_SCALE", Scale.Quick);

    /// <summary>
    /// Where notebooks save figures and checkpoints: <c>EMGLAB_OUT</c>, or <c>out</c> beside the notebook.
    /// </summary>
    public static string Out => Installation.Variable("EMGLAB_OUT") ?? "out";

    /// <summary>
    /// Seed and device from <c>EMGLAB_SEED</c> and <c>EMGLAB_DEVICE</c>, with checkpoints, so that running a cell again
    /// repeats no training.
    /// </summary>
    public static RunOptions Options =>
        new()
        {
            Seed = Seed(),
            Device = Choice("EMGLAB_DEVICE", Device.Auto),
            Checkpoints = Path.Combine(Out, "checkpoints"),
        };

    /// <summary>
    /// Opens <c>EMGLAB_DATA</c>, with <c>EMGLAB_RATE</c>, <c>EMGLAB_UNIT</c> and <c>EMGLAB_CHANNEL</c> if set; without
    /// it, simulates a cohort.
    /// </summary>
    public static Cohort OpenData()
    {
        if (Installation.Variable("EMGLAB_DATA") is not { } path)
        {
            return Cohort.Simulate();
        }
        var reading = new ReadOptions
        {
            RateHz = RateHz(),
            Unit = Installation.Variable("EMGLAB_UNIT"),
            Channel = Installation.Variable("EMGLAB_CHANNEL"),
        };
        return Cohort.Open(path, reading);
    }

    /// <summary>
    /// Loads Torch, shows our types as tables and charts, and sends progress and interrupts through the kernel.
    /// </summary>
    public static void Start()
    {
        Backend.Load();
        Feedback.Default = new KernelFeedback();
        Formatters.Register();
    }

    private static int Seed()
    {
        if (Installation.Variable("EMGLAB_SEED") is not { } text)
        {
            return 0;
        }
        if (!int.TryParse(text, out var seed))
        {
            throw new InputException($"EMGLAB_SEED must be a whole number, not {Quote(text)}.");
        }
        return seed;
    }

    private static double? RateHz()
    {
        if (Installation.Variable("EMGLAB_RATE") is not { } text)
        {
            return null;
        }
        if (!TryNumber(text, out var rate))
        {
            throw new InputException($"EMGLAB_RATE must be a number of hertz, not {Quote(text)}.");
        }
        return rate;
    }

    private static T Choice<T>(string variable, T fallback)
        where T : struct, Enum
    {
        if (Installation.Variable(variable) is not { } text)
        {
            return fallback;
        }
        if (Enum.TryParse<T>(text, ignoreCase: true, out var value) && Enum.IsDefined(value))
        {
            return value;
        }
        var choices = string.Join(", ", Enum.GetValues<T>().Select(choice => choice.Lower()));
        throw new InputException($"{variable} must be one of {choices}, not {Quote(text)}.");
    }
}
