namespace EmgLab;

/// <summary>Where a network trains and predicts. Classifiers on features always use the CPU.</summary>
public enum Device
{
    /// <summary>A GPU when this is the CUDA build and one is visible, otherwise the CPU.</summary>
    Auto,

    /// <summary>The CPU, even when there is a GPU.</summary>
    Cpu,

    /// <summary>The first GPU. An error says why when there is none.</summary>
    Cuda,
}
