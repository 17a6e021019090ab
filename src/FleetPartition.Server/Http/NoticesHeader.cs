using System.Text.Json;
using FleetPartition.Core;

namespace FleetPartition.Server.Http;

/// <summary>Carries the notices for which a download has no place.</summary>
internal static class NoticesHeader
{
    public const string Name = "FleetPartition-Notices";

    /// <summary>Proxies commonly refuse a response whose headers pass 4 KB.</summary>
    private const int MostBytes = 3500;

    /// <summary>A JSON array in ASCII, with the first notice of each code. Long messages are cut to fit.</summary>
    public static string Of(IEnumerable<Notice> notices)
    {
        Notice[] firsts = [.. notices.DistinctBy(notice => notice.Code)];
        for (var longest = MostBytes; ; longest = longest * 3 / 4)
        {
            var text = JsonSerializer.Serialize(
                firsts.Select(notice => new { code = notice.Code, message = Shortened(notice.Message, longest) })
            );
            if (text.Length <= MostBytes || longest == 0)
                return text;
        }
    }

    /// <summary>The names of robots come first, and the remedy last, so the end is kept.</summary>
    private static string Shortened(string message, int longest) =>
        message.Length <= longest ? message : "..." + message[^longest..];
}
