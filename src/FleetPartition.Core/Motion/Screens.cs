using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The walls that keep a robot's tool from the ground behind them. Threads may share one.</summary>
/// <param name="walls">The outline of the workspace.</param>
/// <param name="ringSizes">What <see cref="SizesOfRings"/> gives for it.</param>
/// <param name="swath">The width that the robot works.</param>
internal sealed class Screens(Outline walls, double[] ringSizes, double swath)
{
    /// <summary>
    /// An obstacle of no more swaths across than this is a post, which hides nothing: a moving tool gets behind it from
    /// both sides. The excess over a quarter keeps rounding from deciding.
    /// </summary>
    private const double LargestPost = 0.250001;

    /// <summary>The size of each hole. A shell is no obstacle with ground round it, so its size is infinite.</summary>
    public static double[] SizesOfRings(Figure ground) =>
        [
            .. ground.Polygons.SelectMany(rings =>
                rings.Select((ring, index) => index == 0 ? double.PositiveInfinity : Box.Of(ring).Size)
            ),
        ];

    /// <summary>Adds the walls within a distance of a segment, and perhaps a few more.</summary>
    public void AddNear(Vec a, Vec b, double distance, List<Edge> found)
    {
        foreach (var index in walls.Near(a, b, distance))
            if (ringSizes[walls.RingOf(index)] > LargestPost * swath)
                found.Add(walls.Edges[index]);
    }

    /// <summary>Whether a wall stands between two points.</summary>
    public bool Hide(Vec eye, Vec point)
    {
        List<Edge> near = [];
        AddNear(eye, point, 0, near);
        return near.Exists(wall =>
            Predicates.Orient(wall.From, wall.To, eye) * Predicates.Orient(wall.From, wall.To, point) < 0
            && Predicates.Orient(eye, point, wall.From) * Predicates.Orient(eye, point, wall.To) <= 0
        );
    }
}
