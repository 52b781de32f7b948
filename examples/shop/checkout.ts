import type { Charge, Mailer, OrderRepository, PaymentGateway } from './ports';

const ATTEMPTS = 3;

export class Checkout {
  constructor(
    private readonly orders: OrderRepository,
    private readonly gateway: PaymentGateway,
    private readonly mailer: Mailer,
  ) {}

  /** Gives whether the order is paid afterwards. */
  async pay(orderId: string, card: string): Promise<boolean> {
    const order = await this.orders.find(orderId);
    if (!order) throw new Error(`There is no order ${orderId}.`);
    if (order.status === 'paid') return true;

    const charge = await this.charge(card, order.cents);
    if (charge.status !== 'paid') return false;

    try {
      await this.orders.save({ ...order, status: 'paid', paymentId: charge.id });
    } catch (error) {
      await this.gateway.refund(charge.id);
      throw error;
    }

    try {
      await this.mailer.send({ to: order.email, subject: `Receipt for order ${order.id}` });
    } catch {
      // A lost receipt is no reason to undo the payment.
    }
    return true;
  }

  private async charge(card: string, cents: number): Promise<Charge> {
    for (let attempt = 1; ; attempt++) {
      const charge = await this.gateway.charge(card, cents);
      if (charge.status !== 'busy' || attempt === ATTEMPTS) return charge;
    }
  }
}
