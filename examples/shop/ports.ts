export interface Order {
  id: string;
  email: string;
  cents: number;
  status: 'open' | 'paid';
  paymentId?: string;
}

export interface OrderRepository {
  find(id: string): Promise<Order | undefined>;
  save(order: Order): Promise<void>;
}

export type Charge = { status: 'paid'; id: string } | { status: 'declined' | 'busy' };

export interface PaymentGateway {
  charge(card: string, cents: number): Promise<Charge>;
  refund(paymentId: string): Promise<void>;
}

export interface Mail {
  to: string;
  subject: string;
}

export interface Mailer {
  send(mail: Mail): Promise<void>;
}
