namespace EmgLab.Tests;

public class SimulatorTests
{
    [Fact]
    public void The_simulator_is_seeded_and_orders_the_classes_by_amplitude()
    {
        Assert.Equal(Cohort.Simulate(2, 1, 1).Digest(), Cohort.Simulate(2, 1, 1).Digest());
        Assert.NotEqual(Cohort.Simulate(2, 1, 1).Digest(), Cohort.Simulate(2, 1, 1, seed: 1).Digest());
        var byClass = Cohort
            .Simulate(12, 1, 1)
            .GroupBy(r => r.Diagnosis!.Name, r => r.RmsMicrovolts)
            .OrderBy(own => own.Median())
            .ToList();
        Assert.Equal(["myopathy", "normal", "als"], byClass.Select(own => own.Key));
        Assert.True(byClass[0].Max() > byClass[1].Min());
    }
}
