package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.ModelChoice;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Gathers settings: the command line, then {@code RANKSTREAM_*} variables, then a file, then the defaults. */
final class SettingsOptions {
    private static final String PREFIX = "RANKSTREAM_";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting; see docs/settings.md. Repeatable.")
    private List<String> assignments = new ArrayList<>();

    @Option(names = "--config", paramLabel = "FILE", description = "A properties file of settings.")
    private @Nullable Path file;

    /** {@code flags} are settings that a command's own flags stand for; they come before all else. */
    Settings load(Terminal terminal, Map<String, String> flags) {
        Map<String, String> given = file == null ? new HashMap<>() : read(file);
        Map<String, String> variables = new HashMap<>();
        terminal.environment().forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                variables.put(
                        name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.'), value.strip());
            }
        });
        Map<String, String> assigned = new HashMap<>();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new UserException("--set takes KEY=VALUE, such as --set window.size=1h");
            }
            assigned.put(
                    assignment.substring(0, equals).strip(),
                    assignment.substring(equals + 1).strip());
        }
        List.of(variables, assigned, flags).forEach(later -> ModelChoice.overlay(given, later));
        Settings settings = Settings.of(given);
        for (String key : settings.unknownKeys()) {
            // A line of a pasted certificate or private key reads as a key too, and must not be shown.
            String what = key.matches("[a-z][a-z0-9._-]{0,80}") ? "'" + key + "'" : "a key that is not shown here";
            terminal.err().println("warning: " + what + " is no setting of Rankstream, Kafka or Confluent");
        }
        return settings;
    }

    private static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(Files.readString(file).replaceFirst("^\\x{FEFF}", "")));
        } catch (NoSuchFileException e) {
            throw new UserException(file + ": there is no such settings file", e);
        } catch (CharacterCodingException e) {
            throw new UserException(file + ": a settings file must be saved as UTF-8", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new UserException(file + ": cannot read the settings: " + e.getMessage(), e);
        }
        Map<String, String> given = new HashMap<>();
        properties.forEach(
                (key, value) -> given.put(key.toString(), value.toString().strip()));
        return given;
    }
}
