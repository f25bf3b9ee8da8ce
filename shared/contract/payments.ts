import { nothing } from './define';

export const paymentsCalls = {};

export const paymentsEvents = { 'payments.changed': nothing };
