using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Ros;

/// <summary>A ROS frame for a plan: metres, x to the east and y to the north.</summary>
/// <param name="Id">Its name.</param>
/// <param name="FromMap">The way into it.</param>
/// <param name="Files">A file that says where its origin lies, unless it is the map's own frame.</param>
internal sealed record LocalFrame(string Id, Func<Position, Position> FromMap, NamedFile[] Files)
{
    /// <summary>Up to here, a 32-bit float is good to a quarter of a millimetre.</summary>
    private const double FloatReach = 8192;

    /// <summary>For messages of 64-bit floats, in which a map in metres keeps its coordinates.</summary>
    public static LocalFrame ForDoubles(Plan plan) => Of(plan, double.PositiveInfinity);

    /// <summary>For messages of 32-bit floats, in which only a map near its origin keeps its coordinates.</summary>
    public static LocalFrame ForFloats(Plan plan) => Of(plan, FloatReach);

    private static LocalFrame Of(Plan plan, double reach)
    {
        var middle = plan.Outlines.Middle();
        if (plan.Partition.Frame == Frame.Wgs84)
        {
            var centre = new Position(Math.Round(middle.X, 5), Math.Round(middle.Y, 5));
            return About(plan, Plan.Wrap(centre), new TransverseMercator(centre, Ellipsoid.Wgs84).FromDegrees, null);
        }

        var unit = plan.Metres;
        if (unit == 1 && plan.Outlines.All(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) <= reach))
            return new("map", point => point, []);
        var origin = new Position(Math.Round(middle.X), Math.Round(middle.Y));
        return About(plan, origin, point => new((point.X - origin.X) * unit, (point.Y - origin.Y) * unit), unit);
    }

    private static LocalFrame About(Plan plan, Position origin, Func<Position, Position> fromMap, double? unit)
    {
        const string Id = "field";
        plan.Note(
            "LOCAL_ORIGIN",
            $"The goals are in the frame \"{Id}\": metres from ({origin.X.Exact()}, {origin.Y.Exact()}) of the map. "
                + "The robot needs a transform to that frame. origin.json has the same figures."
        );
        var description = JsonOutput.Object(
            json =>
            {
                json.WriteString("frame_id", Id);
                json.WriteString("frame", unit is null ? "wgs84" : "planar");
                PlacementMembers.Write(json, plan.Placement with { Grid = null });
                json.WritePosition("origin", origin);
                if (unit is { } metres)
                    json.WriteNumber("metres_per_unit", metres);
            },
            indented: true
        );
        return new(Id, fromMap, [new("origin.json", description)]);
    }
}
