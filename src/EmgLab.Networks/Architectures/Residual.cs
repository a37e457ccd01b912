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

    public Layer Shortcut => shortcut;

    public bool Projects { get; }

    public override Tensor forward(Tensor input) => Join(branch.call(input), Projects ? shortcut.call(input) : input);

    /// <summary>The output, given what the branch and the shortcut made of the input.</summary>
    public static Tensor Join(Tensor change, Tensor kept) => (change + kept).relu_();
}
