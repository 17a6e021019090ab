using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>How a vertex may move.</summary>
internal enum Role : byte
{
    /// <summary>A corner of the patch, or a start.</summary>
    Fixed,

    /// <summary>The end of a border, which runs along a wall.</summary>
    Slider,

    /// <summary>A bend or a junction in open ground.</summary>
    Loose,
}

/// <summary>What the relaxation knows of a vertex.</summary>
internal struct Node
{
    public Role Role;

    public bool IsAnchor;

    /// <summary>Set while it is kept to the plan in force: the direction of the old border that it may move along, or zero at an old vertex.</summary>
    public Vec? Held;

    /// <summary>The ring of wall that it lies on, or -1.</summary>
    public int Ring;

    /// <summary>The edge of the patch's outline that a slider runs on.</summary>
    public Edge Rail;

/// <summary>At least 1. It grows while the vertex oscillates or is blocked.</summary>
    public double Damping;

    /// <summary>The move planned, or last made.</summary>
    public Vec Step;

    /// <summary>The work term of the wall edge that leaves it, and the end which that edge had then.</summary>
    public (Vec To, double Work, bool Known) Wall;

    /// <summary>In how many directions it may move.</summary>
    public readonly int Freedoms => Role == Role.Fixed || Held == default(Vec) ? 0 : Role == Role.Slider || Held is not null ? 1 : 2;

    /// <summary>The direction that it may move in, if there is just one.</summary>
    public readonly Vec Track => Held ?? (Rail.To - Rail.From).Unit;

/// <summary>A factor above 1 makes the next steps move this vertex less, and the others more.</summary>
    public void Brake(double factor) => Damping = Math.Clamp(Damping * factor, 1, 1e6);
}
