using System.Runtime.InteropServices;

namespace EmgLab.Tests;

public class LinuxSystemTests
{
    [Theory]
    [InlineData(Architecture.Arm64, "2.36", "3.4.30", "x86-64 processor on Linux, and this one is Arm64")]
    [InlineData(Architecture.X64, "2.28", "3.4.25", "glibc 2.34 or later, and this system has 2.28")]
    [InlineData(Architecture.X64, null, "3.4.32", "another C library")]
    [InlineData(Architecture.X64, "2.34", "3.4.29", "GLIBCXX_3.4.30, and this one ends at 3.4.29")]
    public void Each_shortfall_is_named(Architecture processor, string? glibc, string libstdcxx, string reason)
    {
        var system = new LinuxSystem(processor, glibc is null ? null : new Version(glibc), new Version(libstdcxx));
        Assert.Contains(reason, system.Shortfall());
    }

    [Fact]
    public void The_minimums_themselves_are_enough() =>
        Assert.Null(new LinuxSystem(Architecture.X64, new(2, 34), new(3, 4, 30)).Shortfall());

    [SkippableFact]
    public void The_version_of_glibc_is_the_one_that_getconf_gives()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "This needs Linux.");
        var printed = Installation.Run("getconf", ["GNU_LIBC_VERSION"]).Output.Trim();
        Assert.Equal(printed, $"glibc {LinuxSystem.Current().Glibc}");
    }
}
