namespace Ictal;

/// <summary>A file or a data set cannot be used. The message names it, what was found and what to do.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message) { }

    internal InputException(string path, string problem, Exception? cause = null)
        : base($"{path}: {problem}", cause) { }

    /// <summary>Whether a failure comes from the user's files or disk, and so needs a message and no stack trace.</summary>
    internal static bool IsAboutFiles(Exception failure) => failure is InputException or IOException or UnauthorizedAccessException;

    internal static string Describe(string path, Exception failure) =>
        failure is InputException ? failure.Message : $"{path}: {failure.Message}";
}
