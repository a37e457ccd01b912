using System.Text;

namespace EmgLab.Tests;

public class NpzTests : ReadingWorkspace
{
    private static readonly ReadOptions Flags = new() { RateHz = 4000, Unit = "uV" };
    private static readonly byte[] Vector = File.ReadAllBytes(Fixture("readers/npy-vector.npy"));

    [Fact]
    public void A_pickled_object_is_named_and_never_loaded()
    {
        var pickled = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(Vector).Replace("'<f8'", "'|O' "));
        var cohort = Open(Write("r.npz", Packing.Zip(("meta.npy", pickled), ("arr_0.npy", Vector))), Flags);
        Assert.Equal(601, Assert.Single(cohort).Length);
        Assert.Matches("'meta'.*pickled", Assert.Single(cohort.Problems));
        Refused(() => Open(Write("r.npy", pickled), Flags), "r.npy", "pickled");
    }

    [Fact]
    public void An_archive_that_expands_too_far_is_refused() =>
        Refused(() => Open(Write("bomb.npz", Packing.Zip(("emg.npy", new byte[70 << 20])))), "bomb.npz", "limit");

    [Fact]
    public void Damage_inside_a_sound_archive_gives_our_own_error() =>
        Fuzzing.Run(In("r.npz"), Vector, () => Open(In("r.npz"), Flags), bytes => Packing.Zip(("emg.npy", bytes)));
}
