namespace FleetPartition.Core.Planning;

/// <summary>The assignment problem, by the Hungarian method with shortest augmenting paths.</summary>
internal static class Matching
{
    /// <summary>For each row of a square table, its column in an assignment of least total cost.</summary>
    public static int[] Cheapest(double[][] costs, CancellationToken cancellation)
    {
        const int Nobody = -1;
        var size = costs.Length;
        var columnOf = new int[size];
        var rowOf = new int[size];
        var reachedFrom = new int[size];
        int[] columns = [.. Enumerable.Range(0, size)];
        var prices = new double[size];
        var distances = new double[size];
        Array.Fill(rowOf, Nobody);
        for (var newcomer = 0; newcomer < size; newcomer++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Fill(distances, double.PositiveInfinity);
            var row = newcomer;
            var offset = 0.0;
            var settled = 0;
            int column;
            while (true)
            {
                var nearest = settled;
                for (var i = settled; i < size; i++)
                {
                    var other = columns[i];
                    var distance = offset + costs[row][other] - prices[other];
                    if (distance < distances[other])
                    {
                        distances[other] = distance;
                        reachedFrom[other] = row;
                    }
                    if (
                        distances[other] < distances[columns[nearest]]
                        || (distances[other] == distances[columns[nearest]] && rowOf[other] == Nobody)
                    )
                        nearest = i;
                }

                column = columns[nearest];
                columns[nearest] = columns[settled];
                columns[settled] = column;
                settled++;
                row = rowOf[column];
                if (row == Nobody)
                    break;
                offset = distances[column] - costs[row][column] + prices[column];
            }

            foreach (var other in columns.AsSpan(0, settled))
                prices[other] += distances[other] - distances[column];
            do
            {
                row = reachedFrom[column];
                rowOf[column] = row;
                var freed = columnOf[row];
                columnOf[row] = column;
                column = freed;
            } while (row != newcomer);
        }

        return columnOf;
    }
}
