/**
 * Vote links: how they are signed, what their holders are offered, and their QR codes. It keeps no state, and may use
 * the polls and events packages.
 */
@NullMarked
package io.rankstream.streams.internal.links;

import org.jspecify.annotations.NullMarked;
