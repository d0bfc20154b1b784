package io.rankstream.streams.internal.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Makes Ctrl-C and SIGTERM a request to stop, so that a command can finish in order and exit with 0. A second signal
 * ends the process at once. A shutdown hook could do neither.
 */
final class StopSignal implements AutoCloseable {
    private static final int INTERRUPTED = 130;

    private final CountDownLatch asked = new CountDownLatch(1);
    private final Map<Object, Object> replaced = new HashMap<>();
    private final Method handle;

    /** {@code sun.misc.Signal} is supported for this use, but naming it is a compiler warning that cannot be hushed. */
    StopSignal() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Consumer<Object> onSignal = caught -> onSignal();
            Object proxy = MethodHandleProxies.asInterfaceInstance(
                    handler,
                    MethodHandles.publicLookup()
                            .findVirtual(Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
                            .bindTo(onSignal));
            handle = signal.getMethod("handle", signal, handler);
            for (String name : List.of("INT", "TERM")) {
                Object which = signal.getConstructor(String.class).newInstance(name);
                replaced.put(which, handle.invoke(null, which, proxy));
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java cannot catch signals", e);
        }
    }

    boolean isRaised() {
        return asked.getCount() == 0;
    }

    /** Waits for a signal, and says whether one has come. */
    boolean await(Duration longest) {
        try {
            return asked.await(longest.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            asked.countDown();
            return true;
        }
    }

    @Override
    public void close() {
        try {
            for (Map.Entry<Object, Object> before : replaced.entrySet()) {
                handle.invoke(null, before.getKey(), before.getValue());
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java cannot catch signals", e);
        }
    }

    private void onSignal() {
        if (isRaised()) {
            Runtime.getRuntime().halt(INTERRUPTED);
        }
        asked.countDown();
    }
}
