namespace EmgLab.Tests;

public class BadInputTests : Workspace
{
    [Theory]
    [InlineData("reproduce nobody", "Unknown paper")]
    [InlineData("reproduce --scale huge", "quick|reduced|full")]
    [InlineData("reproduce --data gone", "gone: no such")]
    [InlineData("evaluate --model knn --folds 50", "Too few subjects")]
    [InlineData("predict gone.model .", "gone.model")]
    [InlineData("evaluate", "--model")]
    [InlineData("notebooks run nothing", "no notebook")]
    public void It_exits_with_2_and_its_cause_on_standard_error(string command, string cause)
    {
        var (exit, output, errors) = Try(command.Split(' '));
        Assert.Equal(2, exit);
        Assert.Empty(output);
        Assert.Contains(cause, errors);
    }

    [SkippableFact]
    public void Cuda_without_a_GPU_says_why()
    {
        Skip.If(Backend.Resolve(Device.Auto) == Device.Cuda, "There is a GPU.");
        var (exit, _, errors) = Try("reproduce", "hassan", "--device", "cuda");
        Assert.Equal(2, exit);
        Assert.Contains("CUDA was asked for, but", errors);
    }
}
