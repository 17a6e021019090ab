using FleetPartition.Formats.Fences;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.GroundStation;

/// <summary>A corner of a trip, and whether the way to it is flown at the transit height.</summary>
internal readonly record struct Stop(Coordinate Point, bool IsTransit);

/// <summary>The path of one mission on a <see cref="GroundPlane"/>. The first stop is home.</summary>
internal sealed record Trip(Stop[] Stops)
{
    /// <summary>In metres. Autopilots round positions to about this.</summary>
    private const double ShortestStep = 0.01;

    public bool EndsAtHome => Stops[^1].Point.Distance(Stops[0].Point) < ShortestStep;

    /// <summary>The stops after home, with the climbs and descents between transit and work.</summary>
    public IEnumerable<Stop> WithChangesOfHeight
    {
        get
        {
            for (var i = 1; i < Stops.Length; i++)
            {
                if (i > 1 && Stops[i].IsTransit != Stops[i - 1].IsTransit)
                    yield return Stops[i] with
                    {
                        Point = Stops[i - 1].Point,
                    };
                yield return Stops[i];
            }
        }
    }

    public LineString Line => Figures.Line([.. Stops.Select(stop => stop.Point)]);

    public IEnumerable<LineString> TransitSegments => Line.Segments().Where((_, i) => Stops[i + 1].IsTransit);

    /// <summary>
    /// A sortie's trip. Transit is the way out, the way home and any leg that leaves the region. The turns between
    /// passes are not.
    /// </summary>
    public static Trip Of(Leg[] legs, Proximity region, GroundPlane plane)
    {
        List<Stop> stops = [];
        foreach (var (i, leg) in legs.Index())
        {
            var line = plane.FromMap(leg.Path);
            var isTransit = !leg.Working && (i == 0 || i == legs.Length - 1 || !region.Covers(line));
            foreach (var point in line.Coordinates)
                if (stops.Count == 0 || point.Distance(stops[^1].Point) >= ShortestStep)
                    stops.Add(new(point, isTransit));
        }

        // A trip has a waypoint, however little there is to do.
        return new(stops.Count > 1 ? [.. stops] : [stops[0], stops[0]]);
    }
}
