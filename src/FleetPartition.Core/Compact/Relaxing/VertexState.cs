using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>How a vertex may move.</summary>
internal enum VertexKind : byte
{
    /// <summary>A corner of the subproblem's outline, or a start.</summary>
    Fixed,

    /// <summary>The end of a border, which runs along a wall.</summary>
    Slider,

    /// <summary>A bend or a junction in open ground.</summary>
    Interior,
}

/// <summary>How a vertex is kept on a border of the plan in force.</summary>
internal enum SnapConstraint : byte
{
    None,

    /// <summary>It may move along the previous border.</summary>
    OnLine,

    /// <summary>It stays at a previous vertex.</summary>
    AtPoint,
}

/// <summary>What the relaxation knows of a vertex.</summary>
internal struct VertexState
{
    public VertexKind Kind;

    public bool IsAnchor;

    public SnapConstraint Snap;

    /// <summary>The direction of the previous border, for <see cref="SnapConstraint.OnLine"/>.</summary>
    public Vec SnapDirection;

    /// <summary>The ring of wall that it lies on, or -1.</summary>
    public int Ring;

    /// <summary>The edge of the subproblem's outline that a slider runs on.</summary>
    public Edge SlidesOn;

    /// <summary>At least 1. It grows while the vertex oscillates or is blocked.</summary>
    public double Damping;

    /// <summary>The move planned, or last made.</summary>
    public Vec Step;

    /// <summary>The work term of the wall edge that leaves it, and the end which that edge had then.</summary>
    public (Vec To, double Work, bool Known) CachedWallWork;

    /// <summary>In how many directions it may move.</summary>
    public readonly int Freedoms
    {
        get
        {
            if (Kind == VertexKind.Fixed || Snap == SnapConstraint.AtPoint)
                return 0;
            return Kind == VertexKind.Slider || Snap == SnapConstraint.OnLine ? 1 : 2;
        }
    }

    /// <summary>The direction that it may move in, if there is just one.</summary>
    public readonly Vec FreeDirection =>
        Snap == SnapConstraint.OnLine ? SnapDirection : (SlidesOn.To - SlidesOn.From).Unit;

    /// <summary>A factor above 1 makes the next steps move this vertex less, and the others more.</summary>
    public void ScaleDamping(double factor) => Damping = Math.Clamp(Damping * factor, 1, 1e6);
}
