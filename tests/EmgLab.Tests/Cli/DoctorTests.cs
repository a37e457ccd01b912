using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace EmgLab.Tests;

public class DoctorTests : Workspace
{
    [Fact]
    public void It_states_the_minimums_and_reports_each_part_with_a_fix()
    {
        var report = Run("doctor", "--device", "cpu");
        Assert.Matches(@"needs .*x86-64, glibc 2\.34.*GLIBCXX_3\.4\.30.*Volta.*driver 525", report);
        Assert.Matches("device +cpu; convolution and LSTM, forward and backward, are within", report);
        Assert.Matches(
            "(?s)backend +libtorch.*device.*kernel.*browser +unusable.*fix: No browser.*data +none.*fix:",
            report
        );
    }

    [SkippableFact]
    public void It_fails_when_the_device_or_the_data_asked_for_is_missing()
    {
        Skip.If(Backend.Resolve(Device.Auto) == Device.Cuda, "There is a GPU.");
        var (exit, report, errors) = Try("doctor", "--device", "cuda", "--data", "gone");
        Assert.Equal(1, exit);
        Assert.Matches("device +BROKEN: CUDA was asked for", report);
        Assert.Contains("broken: device, data", errors);
    }

    [SkippableFact]
    public void A_system_below_the_minimums_gets_that_reason_from_every_command_that_needs_Torch()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The minimums are those of Linux.");
        const string Reason = "Torch needs a libstdc++ with GLIBCXX_3.4.30, and this one ends at 3.4.29";
        Variables["LD_LIBRARY_PATH"] = Path.GetDirectoryName(WriteOlderLibstdcxx());
        // This system's ICU may need the newer library as well, and .NET would not start without it.
        Variables["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        var recordings = Fixture("stored-v1/noise");

        var doctor = Try("doctor");
        Assert.Equal(1, doctor.Exit);
        Assert.Contains($"BROKEN: {Reason}", doctor.Output);

        var data = Write("data", Noise(rateHz: 4000, length: 4000));
        string[][] commands =
        [
            ["evaluate", "--model", "lstm", "--data", data],
            ["predict", Fixture("stored-v1/alsnet.model"), recordings],
        ];
        foreach (var command in commands)
        {
            var (exit, _, errors) = Try(command);
            Assert.Equal(1, exit);
            Assert.Contains($"emglab: {Reason}", errors);
        }
        Run("predict", Fixture("stored-v1/knn.model"), recordings);
    }

    /// <summary>A copy of this system's library that, like Rocky 9's, offers no version after 3.4.29.</summary>
    private string WriteOlderLibstdcxx()
    {
        using var process = Process.GetCurrentProcess();
        var paths = process.Modules.Cast<ProcessModule>().Select(module => module.FileName);
        var library = File.ReadAllBytes(paths.First(path => path.Contains("libstdc++.so")));
        var older = Regex.Replace(Encoding.Latin1.GetString(library), @"GLIBCXX_3\.4\.[3-9][0-9]", "GLIBCXX_3.4.29");
        return Write("older/libstdc++.so.6", Encoding.Latin1.GetBytes(older));
    }
}
