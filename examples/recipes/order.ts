import { type Infer, t } from "zigjson";

export const Order = t.struct(
  {
    orderId: t.u64,
    placedAt: t.date,
    items: t.array(t.struct({ sku: t.string, quantity: t.check(t.u16, { min: 1 }) })),
  },
  { rename: "snake_case" },
);
export type Order = Infer<typeof Order>;

export const Receipt = t.struct({ orderId: t.u64, units: t.int }, { rename: "snake_case" });
export type Receipt = Infer<typeof Receipt>;

export function receiptFor({ orderId, items }: Order): Receipt {
  return { orderId, units: items.reduce((sum, { quantity }) => sum + quantity, 0) };
}
