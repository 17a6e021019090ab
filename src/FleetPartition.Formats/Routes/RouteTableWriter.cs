using System.Buffers;
using System.Text;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Routes;

/// <summary>Writes the routes as CSV: a row for each point of each leg, in the order of driving.</summary>
internal static class RouteTableWriter
{
    /// <summary>A spreadsheet runs a cell that begins with one of these as a formula.</summary>
    private const string FormulaSigns = "=+-@\t\r\n";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    public static ReadOnlyMemory<byte> Write(Plan plan)
    {
        var axes = plan.Partition.Frame == Frame.Wgs84 ? "longitude,latitude" : "x,y";

        // A plan with no separation keeps the columns that it always had.
        var hasConditions = plan.Problem.Options.Separation > 0;
        var rows =
            from each in NumberedLeg.AllOf(plan)
            let leg = $"{Cell(each.RobotId)},{each.Sortie},{each.Index},{(each.Leg.Working ? 1 : 0)}"
            let after = hasConditions ? $",{Cell(each.Leg.ConditionsAsText())}" : ""
            from point in each.Leg.Path
            select $"{leg},{point.X.Exact()},{point.Y.Exact()},{each.Leg.StartTime.Exact()},{each.Leg.Time.Exact()}{after}\r\n";
        return Encoding.UTF8.GetBytes(
            $"robot_id,sortie,leg,working,{axes},leg_start_time,leg_time{(hasConditions ? ",leg_after" : "")}\r\n{string.Concat(rows)}"
        );
    }

    private static string Cell(string text)
    {
        var plain = text.TrimStart(' ') is [var first, ..] && FormulaSigns.Contains(first) ? "'" + text : text;
        return plain.AsSpan().ContainsAny(NeedQuotes) ? $"\"{plain.Replace("\"", "\"\"")}\"" : plain;
    }
}
