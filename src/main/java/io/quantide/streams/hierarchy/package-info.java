/** The part of the topology that gathers each hierarchy on one partition and reconciles it. */
@NullMarked
package io.quantide.streams.hierarchy;

import org.jspecify.annotations.NullMarked;
