package io.rankstream.streams.releases;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Prints what a jar's command line accepts, a line each, so that accepting more only adds lines. It runs on top of the
 * jar, and finds the commands from the manifest.
 */
public final class CommandFacts {
    /** This many values stands for any greater number too. */
    private static final int SEVERAL = 2;

    private CommandFacts() {}

    /** The argument is the jar. */
    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        try (JarFile jar = new JarFile(args[0])) {
            Class<?> main = Class.forName(jar.getManifest().getMainAttributes().getValue("Main-Class"));
            // No command is run, so none needs its collaborators.
            Method commands = Stream.of(main.getDeclaredMethods())
                    .filter(method -> method.getName().equals("commands"))
                    .findAny()
                    .orElseThrow();
            commands.setAccessible(true);
            print(
                    "rankstream",
                    ((CommandLine) commands.invoke(null, new Object[commands.getParameterCount()])).getCommandSpec());
        }
    }

    private static void print(String name, CommandSpec command) {
        List<String> required = new ArrayList<>();
        for (ArgSpec argument : command.args()) {
            List<String> labels =
                    argument instanceof OptionSpec option ? List.of(option.names()) : List.of("(operands)");
            labels.forEach(label -> print(name + " " + label, argument));
            if (argument.required()) {
                required.add(labels.get(0));
            }
        }
        System.out.println(name + " requires " + (required.isEmpty() ? "nothing" : required));
        command.subcommands().forEach((word, sub) -> print(name + " " + word, sub.getCommandSpec()));
    }

    private static void print(String name, ArgSpec argument) {
        int least = argument.arity().min();
        IntStream.rangeClosed(least, Math.min(argument.arity().max(), Math.max(least, SEVERAL)))
                .forEach(count -> System.out.println(name + " has arity " + count));
        if (argument.isOption() && argument.isMultiValue()) {
            System.out.println(name + " may be repeated");
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(word -> System.out.println(name + " takes " + word.toLowerCase(Locale.ROOT)));
        }
    }
}
