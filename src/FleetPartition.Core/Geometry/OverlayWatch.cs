using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Noding;

namespace FleetPartition.Core.Geometry;

/// <summary>Finds where edges cross, and stops when it is cancelled or they cross too often.</summary>
internal sealed class BoundedIntersector(CancellationToken cancellation) : ISegmentIntersector
{
    /// <summary>Points in no order cross in proportion to their number squared, and would fill any memory.</summary>
    public const int MostCrossings = 100_000;

    private readonly IntersectionAdder adder = new(new RobustLineIntersector());

    public bool IsDone => false;

    public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
    {
        cancellation.ThrowIfCancellationRequested();
        adder.ProcessIntersections(e0, segIndex0, e1, segIndex1);
        if (adder.NumProperIntersections > MostCrossings)
            throw new InvalidProblemException(
                "TOO_MANY_CROSSINGS",
                "workspace",
                $"Outlines cross themselves or each other more than {MostCrossings} times. Are their points in order?"
            );
    }
}

/// <summary>Makes lists of coordinates that look at the cancellation token.</summary>
internal sealed class CancellableSequenceFactory(CancellationToken cancellation)
    : CoordinateSequenceFactory(Ordinates.XY)
{
    public override CoordinateSequence Create(Coordinate[] coordinates)
    {
        cancellation.ThrowIfCancellationRequested();
        return new CancellableSequence(coordinates ?? [], cancellation);
    }

    public override CoordinateSequence Create(int size, int dimension, int measures) =>
        CoordinateArraySequenceFactory.Instance.Create(size, dimension, measures);
}

file sealed class CancellableSequence(Coordinate[] coordinates, CancellationToken cancellation)
    : CoordinateArraySequence(coordinates, 2, 0)
{
    public override Coordinate[] ToCoordinateArray()
    {
        cancellation.ThrowIfCancellationRequested();
        return Coordinates;
    }
}
