package io.rankstream.streams.internal.http;

import java.io.IOException;

/**
 * One operation of the API.
 *
 * @param template its path as OpenAPI writes it, where one segment may be a parameter in braces
 */
record Route(String method, String template, Access access, Action action) {
    /** Which requests need the token. */
    enum Access {
        /** None: the answer holds no results. */
        OPEN,
        /** All, if the token guards reads. */
        READ,
        /** All, if there is a token. */
        WRITE,
        /** None: the request carries a vote link, which its action checks. */
        LINK
    }

    /** Answers a request, or throws a {@link Refusal}. */
    @FunctionalInterface
    interface Action {
        void answer(Exchange exchange) throws IOException;
    }

    boolean matches(String[] segments) {
        String[] wanted = template.split("/", -1);
        if (wanted.length != segments.length) {
            return false;
        }
        for (int i = 0; i < wanted.length; i++) {
            if (wanted[i].startsWith("{") ? segments[i].isEmpty() : !wanted[i].equals(segments[i])) {
                return false;
            }
        }
        return true;
    }
}
