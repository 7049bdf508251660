namespace Ictal;

/// <summary>An option or a recipe setting is wrong. The message names it and the values it takes.</summary>
public sealed class SettingException : Exception
{
    internal SettingException(string message)
        : base(message) { }
}
