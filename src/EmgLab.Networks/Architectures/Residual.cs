namespace EmgLab.Networks;

/// <summary>ReLU of a branch plus its input, or plus a projection of it.</summary>
internal sealed class Residual : Layer
{
    // Their order is that of the pretrained ResNet-18's graph.
    private readonly Layer shortcut;
    private readonly Layer branch;

    public Residual(Layer branch, Layer? shortcut = null)
        : base(nameof(Residual))
    {
        this.branch = branch;
        this.shortcut = shortcut ?? nn.Identity();
        Projects = shortcut is not null;
        RegisterComponents();
    }

    public Layer Branch => branch;

    public bool Projects { get; }

    public override Tensor forward(Tensor input) => Join(input, branch.call(input));

    /// <summary>The output, given what the branch made of the input.</summary>
    public Tensor Join(Tensor input, Tensor change)
    {
        var kept = Projects ? shortcut.call(input) : input;
        return (change + kept).relu_();
    }
}
