namespace EmgLab.Tests;

public class PermutationsTests
{
    [Fact]
    public void The_p_value_is_near_the_exact_one()
    {
        // Of the 20 ways to choose three of six, only these two groups and their mirror lie so far apart.
        double[][] rows =
        [
            [1],
            [2],
            [3],
            [7],
            [8],
            [9],
        ];
        Assert.Equal(2.0 / 20, Permutations.TestMeans(rows, [0, 0, 0, 1, 1, 1]), tolerance: 0.02);
    }

    [Fact]
    public void Classes_with_one_mean_give_a_p_value_of_one() =>
        Assert.Equal(
            1,
            Permutations.TestMeans(
                [
                    [1],
                    [4],
                    [2],
                    [3],
                ],
                [0, 0, 1, 1]
            )
        );
}
