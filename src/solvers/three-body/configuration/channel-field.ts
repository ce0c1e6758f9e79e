import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { HermiteCollocation } from "../../../spline-projection/hermite-collocation.js";
import type { Channel } from "./particles.js";

/** Where the unknowns of a vector stand. */
export interface Layout {
  readonly radial: HermiteCollocation;
  readonly angular: HermiteCollocation;
  readonly channels: readonly Channel[];
}

/** The Faddeev components φ(ρ, θ) of all channels, from their values on a grid with the map r = 1 - exp(-rate ρ). */
export class ChannelField implements Layout {
  readonly radial: HermiteCollocation;
  readonly angular: HermiteCollocation;
  readonly channels: readonly Channel[];

  constructor(
    layout: Layout,
    readonly rate: number,
    readonly values: Float64Array,
  ) {
    ({ radial: this.radial, angular: this.angular, channels: this.channels } = layout);
  }

  /** The coefficients of one channel, with a row for each radial function. */
  coefficients(channel: number): RealMatrix {
    const { radial, angular } = this;
    return radial.interpolation().mul(this.valuesOf(channel)).mul(angular.interpolation().transpose());
  }

  private valuesOf(channel: number): RealMatrix {
    const { radial, angular } = this;
    const all = new RealMatrix(radial.size, this.channels.length * angular.size, this.values);
    return all.block(0, channel * angular.size, radial.size, angular.size);
  }

  /** One channel as a function of ρ and θ. */
  channelFunction(channel: number): (rho: number, theta: number) => number {
    const { data, columns } = this.coefficients(channel);
    return (rho, theta) => {
      const { indices, values } = this.radial.at(-Math.expm1(-this.rate * rho));
      const rowAt = (row: number): number => this.angular.evaluate(data.subarray(row * columns), theta);
      return values.reduce((sum, value, k) => (indices[k] < 0 ? sum : sum + value * rowAt(indices[k])), 0);
    };
  }

  /** Adds this field to a vector of another grid, in the channels that both have. */
  addTo(vector: Float64Array, { radial, angular, channels }: Layout, rate: number): void {
    const mapped = radial.points.map((r) => 1 - (1 - r) ** (this.rate / rate));
    const left = this.radial.matrix(0, mapped).mul(this.radial.interpolation());
    const right = this.angular.matrix(0, angular.points).mul(this.angular.interpolation()).transpose();
    channels.forEach(({ frame, l }, c) => {
      const own = this.channels.findIndex((channel) => channel.frame === frame && channel.l === l);
      if (own < 0) return;
      const { data } = left.mul(this.valuesOf(own)).mul(right);
      for (let p = 0; p < radial.size; p++) {
        const first = (p * channels.length + c) * angular.size;
        for (let q = 0; q < angular.size; q++) vector[first + q] += data[p * angular.size + q];
      }
    });
  }
}
