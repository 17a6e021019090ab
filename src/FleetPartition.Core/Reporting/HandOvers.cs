using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>The ground that changes hands between the plan in force and the new one.</summary>
internal static class HandOvers
{
    /// <summary>Less than the share tolerance is the rounding of a border that stayed.</summary>
    private const double LeastOfArea = 1e-9;

    public static HandOver[] Of(CleanProblem problem, Figure[] regions, CancellationToken cancellation)
    {
        if (problem.Previous.Length == 0)
            return [];
        if (
            problem.Previous.Length == regions.Length
            && problem.Fleet.Zip(regions).All(pair => pair.First.Previous?.Region == pair.Second)
        )
            return [];
        var least = LeastOfArea * problem.TotalArea;
        var shapes = Array.ConvertAll(regions, problem.Overlay.ToShapes);
        List<HandOver> handOvers = [];
        foreach (var held in problem.Previous)
        {
            for (var i = 0; i < regions.Length; i++)
            {
                if (
                    problem.Fleet[i].Id == held.RobotId
                    || problem.Common(held.Shapes, shapes[i]) is not { IsEmpty: false } common
                )
                    continue;
                var graph = new EdgeGraph([problem.Overlay.ToFigure(common).Rings], cancellation);
                Welder.Weld(graph, problem.Tolerance, _ => false, cancellation);
                var moved = new Figure([
                    .. Assembler
                        .Assemble(graph, cancellation)[0]
                        .Parts()
                        .Where(part => problem.Surface.Area(part) > least)
                        .Select(part => part.Rings),
                ]);
                if (!moved.IsEmpty)
                    handOvers.Add(
                        new HandOver
                        {
                            FromRobotId = held.RobotId,
                            ToRobotId = problem.Fleet[i].Id,
                            Work = problem.Work.Of(common),
                            Shapes = problem.Chart.ToShapes(moved),
                        }
                    );
            }
        }

        return [.. handOvers];
    }
}
