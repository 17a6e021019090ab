using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>What a robot covers along a segment: a capsule less the shadows of walls, in a hatch's coordinates.</summary>
internal readonly struct Footprint(Capsule capsule, List<Shadow>? shadows)
{
    /// <summary>Rounding leaves light of under this part of a stretch between two shadows that meet.</summary>
    private const double ThinnestLight = 1e-9;

    public readonly Capsule Capsule = capsule;

    /// <summary>Whether it is all of the capsule, as it nearly always is.</summary>
    public bool IsWhole => shadows is null;

    /// <summary>Adds the stretches that it holds of a level between the capsule's bottom and its top.</summary>
    public void AddStretches(double level, List<Stretch> stretches)
    {
        var whole = new Stretch(Capsule.Left(level), Capsule.Right(level));
        stretches.Add(whole);
        if (shadows is not null)
            TakeShadows(level, whole, stretches, stretches.Count - 1);
    }

    private void TakeShadows(double level, Stretch whole, List<Stretch> stretches, int first)
    {
        var thinnest = ThinnestLight * (whole.To - whole.From);
        foreach (var shadow in shadows!)
        {
            var dark = shadow.Within(level, whole);
            for (var i = stretches.Count - 1; i >= first && dark.From < dark.To; i--)
            {
                var lit = stretches[i];
                if (lit.To <= dark.From || dark.To <= lit.From)
                    continue;
                stretches.RemoveAt(i);
                if (dark.From - lit.From > thinnest)
                    stretches.Add(lit with { To = dark.From });
                if (lit.To - dark.To > thinnest)
                    stretches.Add(lit with { From = dark.To });
            }
        }
    }
}
