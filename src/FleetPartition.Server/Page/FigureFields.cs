using System.Net;
using System.Text;
using FleetPartition.Core;

namespace FleetPartition.Server.Page;

/// <summary>Puts a field for each of a machine's figures into the page. Its script learns the figures from those.</summary>
internal static class FigureFields
{
    private const string Placeholder = "<!-- a field for each figure of a machine -->";

    public static byte[] Into(byte[] page)
    {
        var fields = string.Concat(MachineFigure.All.Select(FieldOf));
        return Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(page).Replace(Placeholder, fields));
    }

    private static string FieldOf(MachineFigure figure)
    {
        if (figure.OnPage is not var (title, unit))
            return "";
        var fallback =
            figure.Default == double.PositiveInfinity ? "∞" : FormattableString.Invariant($"{figure.Default}");
        return $"""<label>{WebUtility.HtmlEncode(title)} <span data-unit="{unit}"><input type="number" """
            + $"""name="{figure.CamelName}" data-attribute="{figure.Name}" min="0" step="any" placeholder="{fallback}">"""
            + "</span></label>";
    }
}
