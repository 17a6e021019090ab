using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Tests.Compact;

public class BorderMeshTests
{
    [Fact]
    public void A_move_changes_the_areas_and_cannot_pass_over_a_start()
    {
        var square = DrawnLayout.Halves(0.5, westStart: new(0.3, 0.5));
        var bend = square.VertexAt(0.5, 0.5);

        Assert.True(square.Borders.TryMove(bend, new(0.4, 0.5), 0));
        Assert.False(square.Borders.TryMove(bend, new(0.2, 0.5), 0));

        square.Borders.Validate();
        Assert.Equal(0.45, square.AreaOf(0), 1e-15);
    }

    [Fact]
    public void A_move_keeps_its_distance_from_a_wall()
    {
        var square = DrawnLayout.Halves(0.5);

        Assert.False(square.Borders.TryMove(square.VertexAt(0.5, 0.5), new(0.95, 0.5), leastGap: 0.1));
        Assert.True(square.Borders.TryMove(square.VertexAt(0.5, 0.5), new(0.85, 0.5), leastGap: 0.1));
    }

    [Fact]
    public void An_edge_split_adds_a_vertex_to_both_regions_and_moves_no_ground()
    {
        var square = DrawnLayout.Halves(0.6);

        Assert.True(
            square.Borders.TrySplitEdge(
                square.Borders.Mesh.Find(square.VertexAt(0.5, 0), square.VertexAt(0.6, 0.5)),
                0.5
            )
        );

        square.Borders.Validate();
        Assert.Equal((6, 6), (square.CornersOf(0), square.CornersOf(1)));
        Assert.Equal(0.55, square.AreaOf(0), 1e-15);
    }

    [Theory]
    [InlineData(0.1, true, 0.5)]
    [InlineData(0.55, false, 0.6)]
    public void An_edge_collapse_straightens_a_border_unless_a_start_is_in_the_way(
        double startX,
        bool collapses,
        double area
    )
    {
        var square = DrawnLayout.Halves(0.7, westStart: new(startX, 0.5));

        Assert.Equal(collapses, square.Borders.TryCollapse(square.VertexAt(0.7, 0.5), square.VertexAt(0.5, 0), 0));

        square.Borders.Validate();
        Assert.Equal(area, square.AreaOf(0), 1e-15);
    }

    [Fact]
    public void A_vertex_split_slides_a_border_off_a_corner()
    {
        var square = new DrawnLayout([new(null, 0.5), new(null, 0.5)], 0, [0, 0, 1, 0, 1, 1], [0, 0, 1, 1, 0, 1]);

        var slider = square.Borders.TrySplitVertex(square.Borders.Mesh.Leaving(square.VertexAt(0, 0)), 0.1);

        square.Borders.Validate();
        Assert.Equal(
            (VertexKind.Slider, new Vec(0.1, 0)),
            (square.Borders[slider].Kind, square.Borders.Mesh.Point(slider))
        );
        Assert.Equal(0.45, square.AreaOf(0), 1e-15);
    }

    [Fact]
    public void A_vertex_split_turns_a_crossing_into_two_junctions()
    {
        var square = new DrawnLayout(
            [new(null, 0.25), new(null, 0.25), new(null, 0.25), new(null, 0.25)],
            0,
            [0, 0, 1, 0, 0.5, 0.5],
            [1, 0, 1, 1, 0.5, 0.5],
            [1, 1, 0, 1, 0.5, 0.5],
            [0, 1, 0, 0, 0.5, 0.5]
        );
        var crossing = square.VertexAt(0.5, 0.5);

        var junction = square.Borders.TrySplitVertex(square.Borders.Mesh.Find(crossing, square.VertexAt(0, 0)), 0.1);

        square.Borders.Validate();
        Assert.Equal((3, 3), (square.Borders.BorderCount(crossing), square.Borders.BorderCount(junction)));
    }

    [Fact]
    public void Relabelling_moves_a_spur_to_the_neighbour()
    {
        var square = new DrawnLayout(
            [new(null, 0.5), new(null, 0.5)],
            0,
            [0, 0, 0.5, 0, 0.5, 0.45, 0.7, 0.5, 0.5, 0.55, 0.5, 1, 0, 1],
            [0.5, 0, 1, 0, 1, 1, 0.5, 1, 0.5, 0.55, 0.7, 0.5, 0.5, 0.45]
        );

        using (square.Measurements.AllowEdits())
            Assert.Equal(
                1,
                new TriangleRelabeller(
                    square.Borders,
                    square.Measurements,
                    new NewtonStep(square.Borders, square.Measurements)
                ).Pass(square.Budget)
            );

        square.Borders.Validate();
        Assert.Equal(0.5, square.AreaOf(0), 1e-15);
    }

    [Fact]
    public void Pruning_gives_a_long_thin_branch_to_the_neighbour()
    {
        var square = new DrawnLayout(
            [new(null, 0.5), new(null, 0.5)],
            0,
            [0, 0, 0.5, 0, 0.5, 0.49, 0.9, 0.49, 0.9, 0.51, 0.5, 0.51, 0.5, 1, 0, 1],
            [0.5, 0, 1, 0, 1, 1, 0.5, 1, 0.5, 0.51, 0.9, 0.51, 0.9, 0.49, 0.5, 0.49]
        );

        using (square.Measurements.AllowEdits())
            Assert.Equal(1, new BranchPruner(square.Borders, square.Measurements).Pass(square.Budget));

        square.Borders.Validate();
        Assert.Equal(0.5, square.AreaOf(0), 1e-15);
    }

    [Theory]
    [InlineData(0.51, 1)]
    [InlineData(0.7, 0)]
    public void Simplifying_removes_only_a_bend_that_costs_more_than_it_saves(double bendX, int removed)
    {
        var square = DrawnLayout.Halves(bendX);

        using (square.Measurements.AllowEdits())
            Assert.Equal(
                removed,
                new BorderSimplifier(square.Borders, square.Measurements).Pass(1, int.MaxValue, square.Budget)
            );

        square.Borders.Validate();
        Assert.Equal(5 - removed, square.CornersOf(0));
    }

    [Fact]
    public void Validation_finds_each_kind_of_damage()
    {
        Breaks("inverted", square => square.Borders.Mesh.Point(square.VertexAt(0.5, 0.5)) = new(1.5, 0.5));
        Breaks("cover the ground", square => square.Borders.Mesh.Point(square.VertexAt(0.5, 0)) = new(0.5, 0.01));
        Breaks("fixed vertex", square => square.Borders[square.VertexAt(0.5, 0.5)].Kind = VertexKind.Fixed);
        Breaks("does not hold its start", square =>
            square.Borders.Mesh.Point(square.VertexAt(0.3, 0.5)) = new(0.31, 0.5)
        );
        Breaks("in pieces", square =>
            square.Borders.Relabel(Mesh.TriangleOf(square.Borders.Mesh.Leaving(square.VertexAt(0, 1))), 1)
        );

        static void Breaks(string fault, Action<DrawnLayout> damage)
        {
            var square = DrawnLayout.Halves(0.5, westStart: new(0.3, 0.5));
            damage(square);
            Assert.Contains(fault, Assert.Throws<InvalidOperationException>(square.Borders.Validate).Message);
        }
    }

    [Fact]
    public void Measurements_cannot_be_read_after_an_edit()
    {
        var square = DrawnLayout.Halves(0.5);
        square.Borders.TryMove(square.VertexAt(0.5, 0.5), new(0.6, 0.5), 0);

        Assert.Throws<InvalidOperationException>(() => square.Measurements.WorstShortfall);
        Assert.Throws<InvalidOperationException>(() => square.Measurements.AllowEdits());

        square.Measurements.Update(square.Budget);
        Assert.Equal(0.05, square.Measurements.WorstShortfall, 1e-15);
    }
}
