using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>How much the zones slow a robot at work. Threads may share one.</summary>
internal sealed class EffortMap((Room Ground, double Effort)[] zones)
{
    private readonly BoxTree tree = new(Array.ConvertAll(zones, zone => zone.Ground.Figure.Bounds));

    /// <summary>The mean effort along a segment. On the line between two zones, the greater effort holds.</summary>
    public double Along(Vec a, Vec b)
    {
        if (zones.Length == 0)
            return 1;
        List<int> near = [];
        List<Stretch> inside = [];
        List<(Stretch Stretch, double Effort)> crossed = [];
        tree.Near(a, b, zones[0].Ground.Tolerance, near);
        foreach (var index in near)
        {
            zones[index].Ground.Clip(a, b, inside);
            crossed.AddRange(inside.Select(stretch => (stretch, zones[index].Effort)));
        }

        double[] ends = [0, .. crossed.SelectMany(each => new[] { each.Stretch.From, each.Stretch.To }).Order(), 1];
        var sum = 0.0;
        for (var i = 1; i < ends.Length; i++)
        {
            var middle = (ends[i - 1] + ends[i]) / 2;
            var efforts = crossed
                .Where(each => each.Stretch.From <= middle && middle <= each.Stretch.To)
                .Select(each => each.Effort);
            sum += (ends[i] - ends[i - 1]) * efforts.DefaultIfEmpty(1).Max();
        }

        return sum;
    }
}
