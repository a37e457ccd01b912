namespace EmgLab.Networks;

/// <summary>The ImageNet architectures that an <see cref="ImageNetwork"/> can have.</summary>
public enum Backbone
{
    /// <summary>Krizhevsky's five convolutions, in torchvision's layout.</summary>
    AlexNet,

    /// <summary>He et al.'s residual network of 50 layers.</summary>
    ResNet50,

    /// <summary>He et al.'s residual network of 152 layers.</summary>
    ResNet152,

    /// <summary>Simonyan and Zisserman's 16 layers, without batch norm.</summary>
    Vgg16,

    /// <summary>Simonyan and Zisserman's 19 layers, without batch norm.</summary>
    Vgg19,

    /// <summary>Made for pictures of 299 pixels. Its auxiliary head is not used.</summary>
    InceptionV3,

    /// <summary>torchvision has no weights for it, so <see cref="Weights.ImageNet"/> is refused.</summary>
    InceptionV4,
}
