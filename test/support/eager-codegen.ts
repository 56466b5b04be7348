import { warmUp } from "../../ts/base/dynamic-code.ts";
import { pace } from "../../ts/read/builders/shapes.ts";

// A shape gets its literal at its second use, and is fused at its fourth.
Object.assign(pace, {
  membersPerReview: 1,
  fewestUsesPerReview: 2,
  mostReviewsBetween: Number.POSITIVE_INFINITY,
  reviewsBeforeFusing: 2,
  watchedUses: 0,
});
warmUp.values = 2;
